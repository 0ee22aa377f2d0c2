using System.IO.Compression;
using System.Security;

namespace Relate.Tests.Transfer;

/// <summary>Builds xlsx files from the parts that Excel writes.</summary>
internal static class Workbook
{
    private const string Main = "http://schemas.openxmlformats.org/spreadsheetml/2006/main";
    private const string Office = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";

    /// <summary>Shared text of several runs, which reads "Tea\r pot".</summary>
    public static string RichText => """t="s"><v>1</v>""";

    /// <summary>The shared text that <see cref="OfSheet"/> was given.</summary>
    public static string SharedText => """t="s"><v>0</v>""";

    public static string Text(string text) => $"""t="inlineStr"><is><t xml:space="preserve">{text}</t></is>""";

    public static string Number(string value) => $"><v>{value}</v>";

    public static string Formatted(string value) => $"""s="1"><v>{value}</v>""";

    public static string FiveDigits(string value) => $"""s="2"><v>{value}</v>""";

    public static string Formula(string type, string result) => $"""t="{type}"><f>A1</f><v>{result}</v>""";

    /// <summary>A workbook of one sheet, given as XML. <see cref="Formatted"/> cells have the format.</summary>
    public static byte[] OfSheet(string xml, string format = "General", string settings = "", string shared = "") =>
        Pack([("Data", xml)], format, settings, shared);

    public static byte[] Of(bool is1904, params (string Name, string[][] Rows)[] sheets) => Pack(
        [.. sheets.Select(sheet => (sheet.Name, Rows(sheet.Rows)))],
        @"dd\.mm\.yyyy;@",
        $"""<workbookPr date1904="{(is1904 ? 1 : 0)}"/>""");

    public static string Rows(params string[][] rows) =>
        $"<sheetData>{string.Concat(rows.Select((cells, row) => Row(row + 1, cells)))}</sheetData>";

    private static byte[] Pack((string Name, string Xml)[] sheets, string format, string settings, string shared = "")
    {
        using var file = new MemoryStream();
        using (var zip = new ZipArchive(file, ZipArchiveMode.Create))
        {
            var listed = sheets.Select((sheet, index) =>
                $"""<sheet name="{sheet.Name}" sheetId="{index + 1}" r:id="s{index}"/>""");
            var linked = sheets.Select((_, index) =>
                $"""<Relationship Id="s{index}" Type="{Office}/worksheet" Target="worksheets/{index}.xml"/>""");
            Add(zip, "xl/workbook.xml", $"""
                <workbook xmlns="{Main}" xmlns:r="{Office}">
                  {settings}<sheets>{string.Concat(listed)}</sheets>
                </workbook>
                """);
            Add(zip, "xl/_rels/workbook.xml.rels", $"""
                <Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships">
                  {string.Concat(linked)}
                  <Relationship Id="a" Type="{Office}/styles" Target="/xl/styles.xml"/>
                  <Relationship Id="b" Type="{Office}/sharedStrings" Target="sharedStrings.xml"/>
                </Relationships>
                """);
            Add(zip, "xl/sharedStrings.xml", $"""
                <sst xmlns="{Main}">
                  <si>{(shared.Length == 0 ? "<t/>" : $"<t>{shared}</t>")}</si>
                  <si><r><t>Tea_x000D_</t></r><r><rPr><b/></rPr><t xml:space="preserve"> pot </t></r><rPh><t>ti</t></rPh></si>
                </sst>
                """);
            Add(zip, "xl/styles.xml", $"""
                <styleSheet xmlns="{Main}">
                  <numFmts><numFmt numFmtId="164" formatCode="00000"/>
                      <numFmt numFmtId="165" formatCode="{SecurityElement.Escape(format)}"/></numFmts>
                  <cellStyleXfs><xf numFmtId="14"/></cellStyleXfs>
                  <cellXfs><xf numFmtId="0"/><xf numFmtId="165"/><xf numFmtId="164"/></cellXfs>
                </styleSheet>
                """);
            foreach (var (index, sheet) in sheets.Index())
            {
                Add(zip, $"xl/worksheets/{index}.xml", $"""<worksheet xmlns="{Main}">{sheet.Xml}</worksheet>""");
            }
        }

        return file.ToArray();
    }

    private static string Row(int number, string[] cells) =>
        $"""<row r="{number}">{string.Concat(cells.Select((cell, column) => Cell(number, column, cell)))}</row>""";

    private static string Cell(int row, int column, string content) => $"""<c r="{(char)('A' + column)}{row}" {content}</c>""";

    private static void Add(ZipArchive zip, string name, string xml)
    {
        using var writer = new StreamWriter(zip.CreateEntry(name).Open());
        writer.Write(xml);
    }
}
