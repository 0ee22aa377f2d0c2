using System.Linq.Expressions;
using Relate.Model;
using Relate.Sdk;

namespace Relate;

/// <summary>Queues writes to one object. Each means what its namesake on <see cref="RecordSet{T}"/> does.</summary>
public sealed class BatchSet<T>
    where T : RelateRecord
{
    private readonly RecordBatch batch;
    private readonly RecordMap<T> map;

    internal BatchSet(RecordBatch batch, RecordMap<T> map)
    {
        this.batch = batch;
        this.map = map;
    }

    private RecordWrites<T> Writes => new(map);

    /// <summary>Queues a new record.</summary>
    /// <returns>The id that it will have, for other writes of the batch to refer to.</returns>
    public string Create(T record)
    {
        ArgumentNullException.ThrowIfNull(record);
        var id = string.IsNullOrEmpty(record.Id) ? batch.NextId(map.Schema) : record.Id;
        batch.Add(Writes.Create(record, id), map.Read);
        return id;
    }

    /// <summary>Queues a create or update by the <c>uniqueBy</c> value.</summary>
    public void Upsert(T record) => batch.Add(Writes.Upsert(record), map.Read);

    /// <summary>Queues the changes to a record that was read earlier, which must still be at that revision.</summary>
    public void Update(T record) => batch.Add(Writes.Update(record), map.Read);

    /// <summary>Queues a change to the record as the earlier writes of the batch leave it.</summary>
    public void Update(string id, Func<T, T> change) => batch.Add(Writes.Update(id, change), map.Read);

    /// <summary>Queues an addition to a number, in which null counts as 0.</summary>
    public void Increment<TNumber>(string id, Expression<Func<T, TNumber>> attribute, TNumber by) =>
        batch.Add(Writes.Operate(id, attribute, IncrementOperator.Instance, by), map.Read);

    /// <summary>Queues the addition of values to an attribute with <c>many</c>.</summary>
    public void AddTo<TItem>(string id, Expression<Func<T, IEnumerable<TItem>?>> attribute, IEnumerable<TItem> values) =>
        batch.Add(Writes.Operate(id, attribute, ArrayOperator.Add.Instance, values), map.Read);

    /// <summary>Queues the removal of values from an attribute with <c>many</c>.</summary>
    public void RemoveFrom<TItem>(string id, Expression<Func<T, IEnumerable<TItem>?>> attribute, IEnumerable<TItem> values) =>
        batch.Add(Writes.Operate(id, attribute, ArrayOperator.Remove.Instance, values), map.Read);

    /// <summary>Queues a delete, whatever the record's revision.</summary>
    public void Delete(string id) => batch.Add(Writes.Delete(id), map.Read);

    /// <summary>Queues the delete of a record that was read earlier, which must still be at that revision.</summary>
    public void Delete(T record) => batch.Add(Writes.Delete(record), map.Read);
}
