using System.Text;
using System.Text.Json;
using Relate.Model;

namespace Relate.Transfer;

/// <summary>Reads an array of records, one record a line, or rljson. All often come as .json, so the content decides.</summary>
internal static class JsonSource
{
    public static RowSource Open(TextFile file, ObjectSchema schema, ImportOptions options, RelateLimits limits)
    {
        var isArray = file.Beginning().AsSpan().TrimStart().StartsWith('[');
        if (options.Format == TransferFormat.Rljson
            || (options.Format != TransferFormat.Ndjson && !isArray && RljsonSource.IsRljson(file, schema, limits)))
        {
            return RljsonSource.Open(file, schema, options.Sheet, limits);
        }

        var isOneALine = !isArray && (options.Format == TransferFormat.Ndjson || Lines(file, limits).First().Fault is null);
        return new RowSource(isOneALine ? Lines(file, limits) : Values(file, limits), FavoursPoint: true);
    }

    /// <summary>Reading line by line lets one broken line be reported beside the faults of the others.</summary>
    private static IEnumerable<SourceRow> Lines(TextFile file, RelateLimits limits) =>
        file.Lines().Where(line => !string.IsNullOrWhiteSpace(line.Text)).Select(line =>
        {
            try
            {
                return SourceRow.Of(line.Number, JsonInput.Parse(Encoding.UTF8.GetBytes(line.Text), "The line", null, limits));
            }
            catch (RelateException error)
            {
                return new SourceRow(line.Number, [], error.Message);
            }
        });

    private static IEnumerable<SourceRow> Values(TextFile file, RelateLimits limits)
    {
        using var cursor = file.OpenJson(limits);
        var number = 0L;
        while (cursor.Peek() is not JsonTokenType.None and var token)
        {
            var records = token == JsonTokenType.StartArray
                ? cursor.ReadItems().Select(item => item.Json)
                : [cursor.ReadValue(number + 1)];
            foreach (var record in records)
            {
                yield return SourceRow.Of(++number, record);
            }
        }
    }
}
