using System.Buffers;
using System.Globalization;
using System.Text;
using CsvHelper;
using CsvHelper.Configuration;
using Relate.Model;

namespace Relate.Transfer;

/// <summary>RFC 4180 in UTF-8, with the byte-order mark without which Excel reads it in a legacy code page.</summary>
internal sealed class CsvRecordWriter : RecordFileWriter
{
    /// <summary>A spreadsheet that splits at other separators as well as commas must keep each cell whole.</summary>
    private static readonly SearchValues<char> NeedQuotes = SearchValues.Create(",;\t|\"\r\n");

    private readonly IReadOnlyList<Field> columns;
    private readonly IBufferWriter<byte> output;
    private readonly StringBuilder row = new();
    private readonly CsvWriter csv;

    public CsvRecordWriter(IReadOnlyList<Field> columns, IBufferWriter<byte> output)
    {
        this.columns = columns;
        this.output = output;
        var writer = new StringWriter(row, CultureInfo.InvariantCulture);
        csv = new CsvWriter(writer, new CsvConfiguration(CultureInfo.InvariantCulture)
        {
            ShouldQuote = cell => cell.Field is [var first, ..] text
                && (char.IsWhiteSpace(first) || char.IsWhiteSpace(text[^1]) || text.AsSpan().ContainsAny(NeedQuotes)),
        });

        output.Write(Encoding.UTF8.Preamble);
        WriteRow(columns.Select(column => column.Name));
    }

    public override void Write(StoredRecord record) => WriteRow(columns.Select(column => Spell(CellOf(record, column))));

    public override void Dispose()
    {
        csv.Dispose();
        base.Dispose();
    }

    /// <summary>The column <c>_counts.deals</c> is the number <c>deals</c> in the record's <c>_counts</c>.</summary>
    private static Value CellOf(StoredRecord record, Field column)
    {
        if (!column.Name.StartsWith(Field.CountsName, StringComparison.Ordinal))
        {
            return record[column];
        }

        var counts = record.ToElement().GetProperty(Field.CountsName);
        var relation = column.Name[(Field.CountsName.Length + 1)..];
        return counts.TryGetProperty(relation, out var count) ? count.GetInt64() : Value.Missing;
    }

    private static string Spell(Value value) => value.Kind switch
    {
        ValueKind.Missing => "",
        ValueKind.Text or ValueKind.Json => FormulaGuard.Add(value.Text),
        _ => value.ToString(),
    };

    private void WriteRow(IEnumerable<string> cells)
    {
        foreach (var cell in cells)
        {
            csv.WriteField(cell);
        }

        csv.NextRecord();
        Encoding.UTF8.GetBytes(row.ToString(), output);
        row.Clear();
    }
}
