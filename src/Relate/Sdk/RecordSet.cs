using System.Linq.Expressions;
using Relate.Model;
using Relate.Sdk;

namespace Relate;

/// <summary>All the records of one object: to query, to get by id, and to write. A write returns the record as stored.</summary>
public sealed class RecordSet<T> : RecordQuery<T>
    where T : RelateRecord
{
    internal RecordSet(RelateContext context, RecordMap<T> map)
        : base(context, map, new QuerySteps(map.Schema))
    {
    }

    private RecordWrites<T> Writes => new(Map);

    /// <summary>The record with this id.</summary>
    /// <exception cref="RecordNotFoundException">There is none.</exception>
    public async Task<T> GetAsync(string id, CancellationToken cancellationToken = default) =>
        await FindAsync(id, cancellationToken).ConfigureAwait(false) ?? throw new RecordNotFoundException(Map.Schema.Name, id);

    /// <summary>The record with this id, or null if there is none.</summary>
    public async Task<T?> FindAsync(string id, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(id);
        var stored = await Context.ReadAsync(work => work.Reader.FindAsync(Map.Schema, id), cancellationToken)
            .ConfigureAwait(false);
        return stored is null ? null : Map.Read(stored);
    }

    /// <summary>Stores a new record, under its <see cref="RelateRecord.Id"/> if it has one.</summary>
    /// <exception cref="DuplicateRecordException">Another record has its id or one of its unique values.</exception>
    public Task<T> CreateAsync(T record, CancellationToken cancellationToken = default) =>
        SaveAsync(Writes.Create(record), cancellationToken);

    /// <summary>Updates the record that has this one's <c>uniqueBy</c> value, or else creates it. Nulls change nothing.</summary>
    /// <exception cref="RevisionConflictException">The record was read earlier, and has changed since.</exception>
    public Task<T> UpsertAsync(T record, CancellationToken cancellationToken = default) =>
        SaveAsync(Writes.Upsert(record), cancellationToken);

    /// <summary>Stores what has been changed in a record that was read earlier. A null clears its attribute.</summary>
    /// <exception cref="RevisionConflictException">The stored record has changed since it was read.</exception>
    public Task<T> UpdateAsync(T record, CancellationToken cancellationToken = default) =>
        SaveAsync(Writes.Update(record), cancellationToken);

    /// <summary>Changes the record as it is now. If another write comes between, <paramref name="change"/> runs again.</summary>
    public Task<T> UpdateAsync(string id, Func<T, T> change, CancellationToken cancellationToken = default) =>
        SaveAsync(Writes.Update(id, change), cancellationToken);

    /// <summary>Adds to a number, in which null counts as 0. Callers who race lose nothing, and can share a commit.</summary>
    public Task<T> IncrementAsync<TNumber>(
        string id, Expression<Func<T, TNumber>> attribute, TNumber by, CancellationToken cancellationToken = default) =>
        SaveAsync(Writes.Operate(id, attribute, IncrementOperator.Instance, by), cancellationToken);

    /// <summary>Appends the values that an attribute with <c>many</c> lacks. Callers who race lose nothing.</summary>
    public Task<T> AddToAsync<TItem>(
        string id,
        Expression<Func<T, IEnumerable<TItem>?>> attribute,
        IEnumerable<TItem> values,
        CancellationToken cancellationToken = default) =>
        SaveAsync(Writes.Operate(id, attribute, ArrayOperator.Add.Instance, values), cancellationToken);

    /// <summary>Takes values out of an attribute with <c>many</c>. One that is not there is passed over.</summary>
    public Task<T> RemoveFromAsync<TItem>(
        string id,
        Expression<Func<T, IEnumerable<TItem>?>> attribute,
        IEnumerable<TItem> values,
        CancellationToken cancellationToken = default) =>
        SaveAsync(Writes.Operate(id, attribute, ArrayOperator.Remove.Instance, values), cancellationToken);

    /// <summary>Deletes the record as it is now, and whatever its refs cascade to.</summary>
    /// <exception cref="RefConstraintException">A ref that restricts deletes still points to it.</exception>
    public Task DeleteAsync(string id, CancellationToken cancellationToken = default) =>
        ApplyAsync(Writes.Delete(id), cancellationToken);

    /// <summary>Deletes a record that was read earlier.</summary>
    /// <exception cref="RevisionConflictException">The stored record has changed since it was read.</exception>
    public Task DeleteAsync(T record, CancellationToken cancellationToken = default) =>
        ApplyAsync(Writes.Delete(record), cancellationToken);

    /// <summary>The result is converted before the commit, so that an error always means that nothing was stored.</summary>
    private Task<T> SaveAsync(PendingWrite write, CancellationToken cancellationToken) => Context.WriteAsync(
        async work => Map.Read((await write(work.Limits).ApplyAsync(work).ConfigureAwait(false))!), cancellationToken);

    private Task ApplyAsync(PendingWrite write, CancellationToken cancellationToken) =>
        Context.WriteAsync(async work => { await write(work.Limits).ApplyAsync(work).ConfigureAwait(false); }, cancellationToken);
}
