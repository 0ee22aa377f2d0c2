using System.Globalization;
using System.IO.Compression;
using System.Text;
using System.Text.RegularExpressions;
using System.Xml;

namespace Relate.Transfer;

/// <summary>One XML file of a workbook, read forward only. Namespaces are ignored, since xlsx has two sets.</summary>
internal sealed partial class XmlPart : IDisposable
{
    /// <summary>XmlReader keeps an entry for each open element.</summary>
    private const int DeepestElement = 64;

    private readonly BoundedReader text;
    private readonly XmlReader xml;
    private readonly StringBuilder content = new();

    public XmlPart(ZipArchiveEntry entry, int longestElement)
    {
        text = new BoundedReader(new StreamReader(Guarded(entry.Open)), longestElement);
        var settings = new XmlReaderSettings { CloseInput = true, CheckCharacters = false, NameTable = new BoundedNames() };
        xml = Guarded(() => XmlReader.Create(text, settings));
    }

    /// <summary>The name of the current element.</summary>
    public string Name => xml.LocalName;

    public string? this[string attribute]
    {
        get
        {
            var isFound = xml.MoveToFirstAttribute();
            while (isFound && xml.LocalName != attribute)
            {
                isFound = xml.MoveToNextAttribute();
            }

            var value = isFound ? Guarded(() => xml.Value) : null;
            xml.MoveToElement();
            return value;
        }
    }

    public static RecordValidationException Unreadable() => ImportIssues.Refusal(
        "The file is not a readable xlsx workbook. It may be damaged, have a password, "
        + "or be in another format such as xls or ods. "
        + "Save it again as xlsx or CSV.");

    public static T Guarded<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception error) when (error is XmlException or InvalidDataException)
        {
            throw Unreadable();
        }
    }

    public static int? Integer(string? digits) =>
        digits is null ? null
        : int.TryParse(digits, NumberStyles.None, CultureInfo.InvariantCulture, out var number) ? number
        : throw Unreadable();

    /// <summary>Moves to the start of the next element, at any depth.</summary>
    /// <param name="row">The row to name if that element is too long.</param>
    /// <returns>False at the end of the part.</returns>
    public bool MoveNext(long row = 1)
    {
        text.StartRow(row);
        while (Read())
        {
            if (xml.NodeType == XmlNodeType.Element)
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Reads the value of the current cell or shared string, without the formula and pronunciation beside it.</summary>
    /// <returns>A null text if there is no value, not even an empty one.</returns>
    public (string? Text, bool HasFormula) ReadValue()
    {
        var (depth, isOpen) = (xml.Depth, !xml.IsEmptyElement);
        var (isValue, isPhonetic, hasValue, hasFormula) = (false, false, false, false);
        content.Clear();
        while (isOpen && Read() && xml.Depth > depth)
        {
            if (xml.NodeType is XmlNodeType.Element or XmlNodeType.EndElement)
            {
                var opens = xml is { NodeType: XmlNodeType.Element, IsEmptyElement: false };
                hasFormula |= Name == "f";
                hasValue |= Name is "v" or "t";
                isPhonetic = Name == "rPh" ? opens : isPhonetic;
                isValue = opens && !isPhonetic && Name is "v" or "t";
            }
            else if (isValue)
            {
                content.Append(Guarded(() => xml.Value));
            }
        }

        var value = Escape().Replace(content.ToString(), escape => XmlConvert.DecodeName(escape.Value));
        return (hasValue ? value : null, hasFormula);
    }

    public void Dispose()
    {
        xml.Dispose();
        text.Dispose();
    }

    /// <summary>Such as _x000D_. The other forms of XML names, with a capital X or eight digits, are plain text.</summary>
    [GeneratedRegex("_x[0-9A-Fa-f]{4}_")]
    private static partial Regex Escape();

    private bool Read() => Guarded(xml.Read) && (xml.Depth <= DeepestElement ? true : throw Unreadable());
}
