using Relate.Engine;
using Relate.Families;
using Relate.Queries;
using Relate.Records;
using Relate.Schema;
using Relate.Storage;

namespace Relate.Indexes;

/// <summary>Changes a record's index rows and unique claims in the transaction that changes the record.</summary>
internal static class IndexRows
{
    /// <exception cref="DuplicateRecordException">A unique value is taken. Nothing has been written then.</exception>
    public static async ValueTask WriteAsync(UnitOfWork work, StoredObject stored, StoredRecord? before, StoredRecord? after)
    {
        var moves = new (StoredIndex Index, string? From, string? To)[stored.Indexes.Count];
        for (var number = 0; number < moves.Length; number++)
        {
            var index = stored.Indexes[number];
            var from = before is null ? null : index.KeyOf(before);
            var to = after is null ? null : index.KeyOf(after);
            moves[number] = (index, from, to);
            if (index.IsUnique && to is not null && to != from)
            {
                await RequireFreeAsync(work, stored.Schema, index, to, after!).ConfigureAwait(false);
            }
        }

        foreach (var (index, from, _) in moves)
        {
            if (from is null && index.BlankClaimOf(before) is { } key && key != index.BlankClaimOf(after)
                && await work.Transaction.GetAsync(key).ConfigureAwait(false) is { } claim
                && StoredIndex.TargetOf(claim) == before!.Id)
            {
                work.Transaction.Write(key, claim, null);
            }
        }

        foreach (var (index, from, to) in moves.Where(move => !move.Index.IsUnique || move.From != move.To))
        {
            var old = from is null ? null : await OwnRowAsync(work, index, from, before!).ConfigureAwait(false);
            if (old is not null && from != to)
            {
                work.Transaction.Write(from!, old, null);
            }

            if (to is not null)
            {
                work.Transaction.Write(to, from == to ? old : null, index.RowOf(after!));
            }
        }
    }

    /// <summary>
    /// The record's row. While the index is being built there may be none yet, or a duplicate may hold the claim.
    /// </summary>
    private static async ValueTask<byte[]?> OwnRowAsync(UnitOfWork work, StoredIndex index, string key, StoredRecord record)
    {
        if (index.IsReady)
        {
            return index.RowOf(record);
        }

        var row = await work.Transaction.GetAsync(key).ConfigureAwait(false);
        return row is not null && index.IsUnique && StoredIndex.TargetOf(row) != record.Id ? null : row;
    }

    private static async ValueTask RequireFreeAsync(
        UnitOfWork work, ObjectSchema schema, StoredIndex index, string claim, StoredRecord record)
    {
        if (await IsTakenAsync(work, schema, index, claim, record).ConfigureAwait(false))
        {
            throw Duplicate(schema, index);
        }

        if (schema.IsInFamily)
        {
            await RequireFreeInFamilyAsync(work, schema, index, record).ConfigureAwait(false);
        }
    }

    private static async ValueTask RequireFreeInFamilyAsync(
        UnitOfWork work, ObjectSchema schema, StoredIndex index, StoredRecord record)
    {
        var (origin, twins) = FamilyKeys.Sharing(work, schema, index);
        var taken = await twins
            .ReadEachAsync(twin => IsTakenAsync(work, twin.Schema, twin.Index, twin.Index.KeyOf(record)!, record))
            .ConfigureAwait(false);
        if (taken.Contains(true))
        {
            throw Duplicate(origin, index);
        }
    }

    private static async ValueTask<bool> IsTakenAsync(
        UnitOfWork work, ObjectSchema schema, StoredIndex index, string claim, StoredRecord record)
    {
        var isClaimed = await work.Transaction.GetAsync(claim).ConfigureAwait(false) is not null;
        return isClaimed || (!index.IsReady && await IsHeldAsync(work, schema, index, record).ConfigureAwait(false));
    }

    private static ValueTask<bool> IsHeldAsync(UnitOfWork work, ObjectSchema schema, StoredIndex index, StoredRecord record)
    {
        var sameKey = Filter.And([.. index.Columns.Select(column => Filter.Equal(column.Field, record[column.Field]))]);
        return Matches.ReadAsync(work, new Query(schema, sameKey) { IsForConstraint = true }).AnyAsync();
    }

    private static DuplicateRecordException Duplicate(ObjectSchema schema, StoredIndex index) =>
        DuplicateRecordException.For(schema.Name, [.. index.Columns.Select(column => column.Field.Name)]);
}
