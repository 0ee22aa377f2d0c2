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

    /// <summary>A part in another encoding is refused, where the default would put U+FFFD for each accent.</summary>
    private static readonly UTF8Encoding StrictUtf8 = new(encoderShouldEmitUTF8Identifier: true, throwOnInvalidBytes: true);

    private readonly BoundedReader text;
    private readonly XmlReader xml;
    private readonly StringBuilder stored = new();
    private readonly StringBuilder inline = new();

    public XmlPart(ZipArchiveEntry entry, int longestElement)
    {
        var bytes = new CheckedEntry(Guarded(entry.Open), entry.Length, entry.Crc32);
        text = new BoundedReader(new StreamReader(bytes, StrictUtf8), longestElement);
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
        catch (Exception error) when (error is XmlException or InvalidDataException or DecoderFallbackException)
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
    public CellContent ReadValue()
    {
        var (depth, isOpen) = (xml.Depth, !xml.IsEmptyElement);
        var (isPhonetic, hasStored, hasInline, hasFormula) = (false, false, false, false);
        StringBuilder? target = null;
        stored.Clear();
        inline.Clear();
        while (isOpen && Read() && xml.Depth > depth)
        {
            if (xml.NodeType is XmlNodeType.Element or XmlNodeType.EndElement)
            {
                var opens = xml is { NodeType: XmlNodeType.Element, IsEmptyElement: false };
                hasFormula |= Name == "f";
                hasStored |= Name == "v";
                hasInline |= Name == "t";
                isPhonetic = Name == "rPh" ? opens : isPhonetic;
                target = !opens || isPhonetic ? null : Name switch { "v" => stored, "t" => inline, _ => null };
            }
            else if (xml.NodeType is not (XmlNodeType.Comment or XmlNodeType.ProcessingInstruction))
            {
                target?.Append(Guarded(() => xml.Value));
            }
        }

        return new CellContent(hasStored ? Unescape(stored) : null, hasInline ? Unescape(inline) : null, hasFormula);
    }

    public void Dispose()
    {
        xml.Dispose();
        text.Dispose();
    }

    /// <summary>Such as _x000D_. The other forms of XML names, with a capital X or eight digits, are plain text.</summary>
    [GeneratedRegex("_x[0-9A-Fa-f]{4}_")]
    private static partial Regex Escape();

    private static string Unescape(StringBuilder text) =>
        Escape().Replace(text.ToString(), escape => XmlConvert.DecodeName(escape.Value));

    /// <summary>
    /// Some programs write an element twice: in a Choice for readers that know their extensions, and in a Fallback for the
    /// rest. Reading both would double a text, or shift the numbers of all later styles, so each Choice is passed over.
    /// </summary>
    private bool Read()
    {
        var hasNode = ReadNode();
        if (hasNode && xml is { NodeType: XmlNodeType.Element, LocalName: "Choice", IsEmptyElement: false, Depth: var depth })
        {
            do
            {
                hasNode = ReadNode();
            }
            while (hasNode && xml.Depth > depth);
        }

        return hasNode;
    }

    private bool ReadNode() => Guarded(xml.Read) && (xml.Depth <= DeepestElement ? true : throw Unreadable());
}

/// <summary>What a cell or a shared string holds. Some programs write both a stored value and the same as inline text.</summary>
/// <param name="Stored">The content of its <c>v</c> element, or null if it has none.</param>
/// <param name="Inline">The content of its <c>t</c> elements, or null if it has none.</param>
/// <param name="HasFormula">Whether the value is a formula's result.</param>
internal readonly record struct CellContent(string? Stored, string? Inline, bool HasFormula);
