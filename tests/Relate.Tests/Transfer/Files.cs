using System.Text;
using Relate.Engine;
using Relate.Transfer;

namespace Relate.Tests.Transfer;

/// <summary>Moves files in and out of a test's engine.</summary>
internal static class Files
{
    public const string Schema = """
        {"objects": {
          "company": {"plural": "companies", "uniqueBy": "domain", "attributes": {"domain": "text", "name": "text"}},
          "person": {"plural": "people", "uniqueBy": "email", "attributes": {
            "email": {"type": "email", "required": true}, "firstName": "text",
            "company": {"type": "ref", "object": "company"}, "manager": {"type": "ref", "object": "person"}}},
          "item": {"idPrefix": "item", "attributes": {
            "name": "text", "zip": "text", "price": "number", "weight": "number", "soldOn": "date", "inStock": "boolean",
            "size": {"type": "select", "options": ["small", "extra_large"]}, "details": "json"}}
        }}
        """;

    public static Task<ImportResult> ImportAsync(
        this TestApp app, string objectName, string file, ImportOptions? options = null) =>
        app.ImportAsync(objectName, Encoding.UTF8.GetBytes(file), options);

    public static Task<ImportResult> ImportAsync(
        this TestApp app,
        string objectName,
        byte[] file,
        ImportOptions? options = null,
        CancellationToken cancellationToken = default) =>
        Importer.RunAsync(app.Session, app[objectName], new MemoryStream(file), options ?? new(), cancellationToken);

    public static Task<RecordValidationException> RefusalAsync(this TestApp app, string objectName, string file) =>
        app.RefusalAsync(objectName, Encoding.UTF8.GetBytes(file));

    /// <summary>Imports a file that must be refused, and leave the object as it was.</summary>
    public static async Task<RecordValidationException> RefusalAsync(this TestApp app, string objectName, byte[] file)
    {
        var before = await app.ExportAsync(objectName, TransferFormat.Ndjson);
        var refusal = await Assert.ThrowsAsync<RecordValidationException>(() => app.ImportAsync(objectName, file));
        Assert.Equal(before, await app.ExportAsync(objectName, TransferFormat.Ndjson));
        return refusal;
    }

    public static async Task<byte[]> ExportAsync(this TestApp app, string objectName, TransferFormat format)
    {
        using var output = new MemoryStream();
        var export = await Exporter.StartAsync(app.Session, app.Query(objectName) with { Order = Ordering.OldestFirst }, default);
        await export.WriteAsync(format, output, progress: null, default);
        return output.ToArray();
    }

    /// <summary>Some fields of each record, oldest first, joined by bars.</summary>
    public static async Task<List<string>> ListAsync(this TestApp app, string objectName, params string[] fields) =>
    [
        .. (await app.WalkAsync(app.Query(objectName) with { Order = Ordering.OldestFirst }))
            .Select(record => string.Join('|', fields.Select(name => record[app[objectName].RequireField(name)]))),
    ];

    public static IEnumerable<string> Paths(this RecordValidationException refusal) => refusal.Issues.Select(issue => issue.Path);
}
