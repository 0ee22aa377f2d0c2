using Relate.Model;
using Relate.Storage;

namespace Relate.Engine;

/// <summary>Changes a record's index rows and unique rows in the transaction that changes the record.</summary>
internal static class IndexRows
{
    /// <remarks><paramref name="isKnownFree"/> names the unique keys in which the record's new entry needs no check.</remarks>
    /// <exception cref="DuplicateRecordException">A unique value is taken. Nothing has been written then.</exception>
    public static async ValueTask WriteAsync(
        TableView table,
        StoredObject stored,
        StoredRecord? before,
        StoredRecord? after,
        Func<IndexDefinition, bool>? isKnownFree = null)
    {
        var moves = new (StoredIndex Index, string[] From, string[] To)[stored.Indexes.Count];
        for (var number = 0; number < moves.Length; number++)
        {
            var index = stored.Indexes[number];
            var from = before is null ? [] : index.KeysOf(before);
            var to = after is null ? [] : index.KeysOf(after);
            moves[number] = (index, from, to);
            if (index.IsUnique && Without(to, from) is [_, ..] added && isKnownFree?.Invoke(index.Definition) is not true)
            {
                await RequireFreeAsync(table, stored.Schema, index, added, after!).ConfigureAwait(false);
            }
        }

        foreach (var (index, from, _) in moves)
        {
            if (from is [] && index.BlankKeyOf(before) is { } key && key != index.BlankKeyOf(after)
                && await table.Transaction.GetAsync(key).ConfigureAwait(false) is { } blankRow
                && StoredIndex.TargetOf(blankRow) == before!.Id)
            {
                table.Transaction.Write(key, blankRow, null);
            }
        }

        foreach (var (index, from, to) in moves)
        {
            var oldRow = from is [] ? null : index.RowOf(before!);
            var newRow = to is [] ? null : index.RowOf(after!);
            foreach (var key in from)
            {
                // A unique row holds only the record's id, so one that stays has nothing to change.
                var stays = to.Contains(key);
                if (!(stays && index.IsUnique)
                    && (index.IsReady ? oldRow : await OwnRowAsync(table, index, key, before!).ConfigureAwait(false)) is var old
                    && (stays || old is not null))
                {
                    table.Transaction.Write(key, old, stays ? newRow : null);
                }
            }

            foreach (var key in Without(to, from))
            {
                table.Transaction.Write(key, null, newRow);
            }
        }
    }

    private static string[] Without(string[] keys, string[] others) =>
        others.Length == 0 ? keys : keys.SequenceEqual(others) ? [] : [.. keys.Except(others)];

    /// <summary>The record's row in an index that is being built. It may be missing, or be that of a duplicate record.</summary>
    private static async ValueTask<byte[]?> OwnRowAsync(TableView table, StoredIndex index, string key, StoredRecord record)
    {
        var row = await table.Transaction.GetAsync(key).ConfigureAwait(false);
        return row is not null && index.IsUnique && StoredIndex.TargetOf(row) != record.Id ? null : row;
    }

    private static async ValueTask RequireFreeAsync(
        TableView table, ObjectSchema schema, StoredIndex index, string[] keys, StoredRecord record)
    {
        if (await IsTakenAsync(table, schema, index, keys, record).ConfigureAwait(false))
        {
            throw Duplicate(schema, index);
        }

        if (schema.IsInFamily)
        {
            await RequireFreeInFamilyAsync(table, schema, index, record).ConfigureAwait(false);
        }
    }

    private static async ValueTask RequireFreeInFamilyAsync(
        TableView table, ObjectSchema schema, StoredIndex index, StoredRecord record)
    {
        var (origin, twins) = FamilyKeys.Sharing(table.Catalog, schema, index);
        var taken = await twins
            .ReadEachAsync(twin => IsTakenAsync(table, twin.Schema, twin.Index, twin.Index.KeysOf(record), record))
            .ConfigureAwait(false);
        if (taken.Contains(true))
        {
            throw Duplicate(origin, index);
        }
    }

    private static async ValueTask<bool> IsTakenAsync(
        TableView table, ObjectSchema schema, StoredIndex index, string[] keys, StoredRecord record)
    {
        foreach (var key in keys)
        {
            if (await table.Transaction.GetAsync(key).ConfigureAwait(false) is not null)
            {
                return true;
            }
        }

        return !index.IsReady && await IsHeldAsync(table, schema, index, record).ConfigureAwait(false);
    }

    private static ValueTask<bool> IsHeldAsync(TableView table, ObjectSchema schema, StoredIndex index, StoredRecord record)
    {
        var sameKey = Filter.And([.. index.Columns.Select(column => Filter.Equal(column.Field, record[column.Field]))]);
        return Matches.ReadAsync(table, new Query(schema, sameKey) { IsForConstraint = true }).AnyAsync();
    }

    private static DuplicateRecordException Duplicate(ObjectSchema schema, StoredIndex index) =>
        DuplicateRecordException.For(schema.Name, [.. index.Columns.Select(column => column.Field.Name)]);
}
