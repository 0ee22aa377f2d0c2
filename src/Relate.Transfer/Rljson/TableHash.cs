using System.Security.Cryptography;
using System.Text;

namespace Relate.Transfer;

/// <summary>The hash of an rljson table, built up row by row so that a table of any size can be hashed.</summary>
internal sealed class TableHash : IDisposable
{
    public const string DataKey = "_data";
    public const string TypeKey = "_type";

    private readonly IncrementalHash hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
    private readonly string ending;
    private bool isEmpty = true;

    /// <param name="properties">All of the table's properties but its rows, already spelled.</param>
    public TableHash(IReadOnlyList<(string Name, string Spelling)> properties)
    {
        var sides = properties.ToLookup(property => string.CompareOrdinal(property.Name, DataKey) < 0);
        Append($"{{{string.Join(',', RljsonHash.Entries(sides[true]).Append($"\"{DataKey}\":["))}");
        ending = $"{string.Join(',', RljsonHash.Entries(sides[false]).Prepend("]"))}}}";
    }

    /// <param name="spelling">The row as a hash spells it.</param>
    public void Add(string spelling)
    {
        Append(isEmpty ? spelling : $",{spelling}");
        isEmpty = false;
    }

    public string Finish()
    {
        Append(ending);
        return RljsonHash.Encode(hash.GetHashAndReset());
    }

    public void Dispose() => hash.Dispose();

    private void Append(string text) => hash.AppendData(Encoding.UTF8.GetBytes(text));
}
