using System.Xml;

namespace Relate.Transfer;

/// <summary>Limits the memory of XmlReader, which keeps every name that it meets. A real workbook has a few hundred.</summary>
internal sealed class BoundedNames : NameTable
{
    private const int MostCharacters = 100_000;

    private int characters;

    public override string Add(string key) => Get(key) ?? Counted(base.Add(key));

    public override string Add(char[] key, int start, int len) => Get(key, start, len) ?? Counted(base.Add(key, start, len));

    private string Counted(string name) => (characters += name.Length) <= MostCharacters ? name : throw XmlPart.Unreadable();
}
