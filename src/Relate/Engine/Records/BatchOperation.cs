using System.Text.Json;
using Relate.Model;

namespace Relate.Engine;

/// <summary>One create, upsert, update or delete of a batch.</summary>
internal sealed record BatchOperation(Operation Kind, RecordInput Input, Precondition? Precondition = null)
{
    private static readonly Dictionary<string, Operation> Kinds = new()
    {
        ["create"] = Operation.Create,
        ["update"] = Operation.Update,
        ["upsert"] = Operation.Upsert,
        ["delete"] = Operation.Delete,
    };

    /// <summary>For an update whose attributes depend on the record as the earlier operations leave it.</summary>
    public Func<UnitOfWork, ValueTask<RecordInput>>? Changes { get; init; }

    /// <summary>Reads <c>{"op", "object", "id", "attributes", "ifMatch"}</c>.</summary>
    public static BatchOperation Read(JsonElement json, RelateSchema schema)
    {
        var (kind, objectName, id, attributes, precondition) = InputNode.Read(json, node =>
        {
            node.HasOnly("op", "object", "id", "attributes", "ifMatch");
            var kind = Kinds.GetValueOrDefault(node["op"].Required().OneOf("operation", Kinds.Keys) ?? "");
            return (
                kind,
                node["object"].RequiredText(),
                kind is Operation.Update or Operation.Delete ? node["id"].RequiredText() : node.Optional("id").Text(),
                ReadAttributes(node.Optional("attributes"), kind),
                ReadPrecondition(node.Optional("ifMatch"), kind));
        });
        var target = schema.RequireObject(objectName, "object");
        var input = attributes.IsMissing() ? new RecordInput(target)
            : kind == Operation.Create ? RecordInput.Read(target, attributes)
            : RecordInput.ReadChanges(target, attributes);
        return new BatchOperation(kind, input.WithId(id), Precondition.Of(precondition, input));
    }

    /// <returns>The record as written, or null for a delete.</returns>
    public async ValueTask<StoredRecord?> ApplyAsync(UnitOfWork work)
    {
        switch (Kind)
        {
            case Operation.Create:
                return await work.Writer.CreateAsync(Input).ConfigureAwait(false);
            case Operation.Update:
                var input = Changes is null ? Input : await Changes(work).ConfigureAwait(false);
                return await work.Writer.UpdateAsync(Input.Id!, input, Precondition).ConfigureAwait(false);
            case Operation.Upsert:
                return (await work.Writer.UpsertAsync(Input, Precondition).ConfigureAwait(false)).Record;
            default:
                await work.Writer.DeleteAsync(Input.Schema, Input.Id!, Precondition).ConfigureAwait(false);
                return null;
        }
    }

    private static JsonElement ReadAttributes(InputNode node, Operation kind)
    {
        if (node.Exists && kind == Operation.Delete)
        {
            node.Fault("A delete takes no attributes.");
        }

        return node.Json;
    }

    /// <summary>Takes the revision as a number, or as the ETag that carries it.</summary>
    private static Precondition? ReadPrecondition(InputNode node, Operation kind)
    {
        if (!node.Exists)
        {
            return null;
        }

        var text = node.Json.ValueKind == JsonValueKind.String ? node.Json.GetString()!.Trim('"') : node.Json.GetRawText();
        if (!NumberType.Instance.TryParse(text, out var value) || !value.Number.TryGetInt64(out var revision))
        {
            node.Fault("This must be the _rev that the record was read at.");
            return null;
        }

        if (kind == Operation.Create)
        {
            node.Fault("A create has no revision to match.");
        }

        return new Precondition([revision]);
    }
}
