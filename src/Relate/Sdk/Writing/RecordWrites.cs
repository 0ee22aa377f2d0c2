using System.Linq.Expressions;
using System.Text.Json;
using Relate.Engine;
using Relate.Model;

namespace Relate.Sdk;

/// <summary>A write that has taken its values from the user's record. Each attempt makes its own operation from it.</summary>
internal delegate BatchOperation PendingWrite(RelateLimits limits);

/// <summary>Turns writes of a class's records into the engine's operations, for single calls and batches alike.</summary>
internal readonly struct RecordWrites<T>(RecordMap<T> map)
    where T : RelateRecord
{
    public PendingWrite Create(T record, string? id = null) => Put(Operation.Create, record, id, precondition: null);

    public PendingWrite Upsert(T record)
    {
        ArgumentNullException.ThrowIfNull(record);
        return Put(Operation.Upsert, record, id: null, record.Revision == 0 ? null : PreconditionOf(record));
    }

    public PendingWrite Update(T record)
    {
        var precondition = PreconditionOf(record);
        var (own, id, attributes) = (map, record.Id, map.ValuesOf(record));
        var origin = precondition.Seen;

        // A record that came from elsewhere, as through JSON, is compared with the stored one of its revision.
        return Named(Operation.Update, id, precondition, async work =>
            own.ChangesOf(origin ?? await work.Reader.GetAsync(own.Schema, id).ConfigureAwait(false), attributes, work.Limits));
    }

    public PendingWrite Update(string id, Func<T, T> change)
    {
        ArgumentNullException.ThrowIfNull(change);
        var own = map;
        return Named(Operation.Update, id, precondition: null, async work =>
        {
            var before = await work.Reader.GetAsync(own.Schema, id).ConfigureAwait(false);
            var after = change(own.Read(before)) ?? throw new InvalidOperationException("A change must return a record.");
            return own.ChangesOf(before, own.ValuesOf(after), work.Limits).WithId(after.Id);
        });
    }

    /// <summary>An update by one <see cref="UpdateOperator"/>, read as if it had been sent over HTTP.</summary>
    public PendingWrite Operate(string id, LambdaExpression attribute, UpdateOperator update, object? operand)
    {
        ArgumentNullException.ThrowIfNull(id);
        var (schema, name) = (map.Schema, LambdaFields.NameOf(attribute));
        if (Field.IsBuiltInName(name) || schema.FindAttribute(name)?.Type is JsonType)
        {
            throw new RecordValidationException(name, $"{update.Name} works only on {update.WorksOn}, which {name} is not.");
        }

        var operators = new Dictionary<string, JsonElement> { [update.Name] = RecordJson.ToElement(operand, name) };
        var changes = new Dictionary<string, object> { [name] = operators };
        return limits => new BatchOperation(
            Operation.Update, RecordInput.ReadChanges(schema, RecordJson.ToInput(changes, limits)).WithId(id));
    }

    public PendingWrite Delete(string id) => Named(Operation.Delete, id, precondition: null);

    public PendingWrite Delete(T record)
    {
        var precondition = PreconditionOf(record);
        return Named(Operation.Delete, record.Id, precondition);
    }

    private static Precondition PreconditionOf(T record)
    {
        ArgumentNullException.ThrowIfNull(record);
        return record.Revision > 0
            ? new Precondition([record.Revision])
            {
                CreatedAt = record.CreatedAt == default ? null : record.CreatedAt,
                Seen = record.Origin.Stored is { } seen && seen.Id == record.Id && seen.Revision == record.Revision ? seen : null,
            }
            : throw new ArgumentException(
                "This record has no Revision, so it could overwrite another's change. Read it first, or pass its id instead.",
                nameof(record));
    }

    private PendingWrite Put(Operation kind, T record, string? id, Precondition? precondition)
    {
        ArgumentNullException.ThrowIfNull(record);
        var (own, attributes) = (map, map.ValuesOf(record));
        id ??= string.IsNullOrEmpty(record.Id) ? null : record.Id;
        return limits => new BatchOperation(kind, own.InputOf(attributes, limits).WithId(id), precondition);
    }

    private PendingWrite Named(
        Operation kind, string id, Precondition? precondition, Func<UnitOfWork, ValueTask<RecordInput>>? changes = null)
    {
        ArgumentNullException.ThrowIfNull(id);
        var schema = map.Schema;
        return _ => new BatchOperation(kind, new RecordInput(schema).WithId(id), precondition) { Changes = changes };
    }
}
