using System.Globalization;
using System.Text.Json;
using System.Text.Json.Nodes;
using Relate.Engine;
using Relate.Http;

namespace Relate.Scim;

/// <summary>
/// Runs a bulk request (RFC 7644 section 3.7). Each operation is a transaction of its own. They run in order, except that
/// one which refers to a later POST waits for it.
/// </summary>
internal sealed class BulkJob
{
    private readonly Session session;
    private readonly string root;
    private readonly List<BulkOperation> pending;
    private readonly HashSet<string> awaited = [];
    private readonly Dictionary<string, string> created = [];
    private readonly int maxErrors;

    public BulkJob(Session session, string root, JsonElement request)
    {
        this.session = session;
        this.root = root;
        pending = ReadOperations(request.Named("Operations"), session.Engine.Limits.MaxBatchOperations);
        maxErrors = MessageFields.WholeNumber("failOnErrors", request.NamedText("failOnErrors")) is > 0 and var most
            ? most
            : int.MaxValue;
        if (pending.Find(operation => operation is { Method: "POST", BulkId: { } id } && !awaited.Add(id)) is { } repeat)
        {
            throw ScimException.InvalidValue($"Two operations have the bulkId {Quote.Text(repeat.BulkId!)}.");
        }
    }

    public async ValueTask<JsonObject> RunAsync(CancellationToken cancellationToken)
    {
        var results = new List<JsonObject>();
        for (var errors = 0; pending.Count > 0 && errors < maxErrors;)
        {
            // If every operation waits for another, they form a cycle. The first is run and fails, and so do those that need it.
            var operation = pending.Find(next => !next.Awaited.Overlaps(awaited)) ?? pending[0];
            pending.Remove(operation);
            var result = new JsonObject { ["method"] = operation.Method, ["bulkId"] = operation.BulkId };
            var status = await RunAsync(operation, result, cancellationToken);
            result["status"] = status.ToString(CultureInfo.InvariantCulture);
            AttributeValues.Prune(result);
            results.Add(result);
            errors += status >= StatusCodes.Status400BadRequest ? 1 : 0;
            if (operation is { Method: "POST", BulkId: { } bulkId })
            {
                awaited.Remove(bulkId);
            }
        }

        return new() { ["schemas"] = ScimReplies.Texts([Urns.BulkResponse]), ["Operations"] = ScimReplies.List(results) };
    }

    private static List<BulkOperation> ReadOperations(JsonElement operations, int most) =>
        operations.ValueKind != JsonValueKind.Array ? throw ScimException.InvalidSyntax("A bulk request needs \"Operations\".")
        : operations.GetArrayLength() <= most ? [.. operations.EnumerateArray().Select(json => new BulkOperation(json))]
        : throw new ScimException(
            StatusCodes.Status413PayloadTooLarge, null, $"A bulk request can have at most {most} operations (maxOperations).");

    /// <returns>The operation's status.</returns>
    private async ValueTask<int> RunAsync(BulkOperation operation, JsonObject result, CancellationToken cancellationToken)
    {
        try
        {
            var write = operation.ToWrite(IdOf);
            result["location"] = write.Id is null ? null : write.Type.LocationOf(root, Uri.EscapeDataString(write.Id));
            var (id, version) = await write.CommitAsync(
                session, () => session.WriteAsync(work => WriteAsync(work, write), cancellationToken), cancellationToken);
            result["location"] = write.Type.LocationOf(root, id);
            result["version"] = version;
            if (operation is { Method: "POST", BulkId: { } bulkId })
            {
                created[bulkId] = id;
            }

            return write.Status;
        }
        catch (RelateException error)
        {
            var (usual, _, message) = ErrorReplies.Describe(error);
            result["response"] = ScimErrors.Show(error, usual, message);
            return ScimErrors.StatusOf(error, usual);
        }
    }

    private static async ValueTask<(string Id, string? Version)> WriteAsync(UnitOfWork work, ResourceWrite write) =>
        await write.RunAsync(work) is { } record
            ? (record.Id, await write.Type.VersionAsync(work, record))
            : (write.Id!, null);

    private string IdOf(string bulkId) => created.GetValueOrDefault(bulkId) ?? throw new ScimException(
        StatusCodes.Status409Conflict,
        null,
        $"Nothing was created under the bulkId {Quote.Text(bulkId)}: its POST is missing, failed, or waits for this one.");
}
