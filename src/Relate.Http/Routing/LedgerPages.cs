using Relate.Engine;
using Relate.Model;
using Relate.Storage;

namespace Relate.Http;

/// <summary>
/// Pages through rows of the workspace's ledger, such as failed events. A cursor is the last row's key without the prefix.
/// </summary>
internal static class LedgerPages
{
    private const int MaxCursorLength = 100;

    public static IReadOnlyList<Parameter> Parameters { get; } = [Collections.Limit, Collections.Cursor, Collections.After];

    /// <remarks>This applies no access rules, so check first that the caller is an admin.</remarks>
    public static async ValueTask<Reply> PageLedgerAsync<T>(this ApiCall call, string prefix, Func<T, byte[]> toJson)
    {
        var (limit, _, cursor, _) = call.Paging();
        if (cursor?.Length > MaxCursorLength || cursor.AsSpan().ContainsAnyExcept(TableLimits.KeyCharacters))
        {
            throw new RecordValidationException(
                Collections.Cursor.Name, "This is not a cursor. Send the last page's nextCursor.");
        }

        var range = KeyRange.StartingWith(prefix).After(prefix + cursor);
        var rows = await call.Session.Ledger.ScanAsync<T>(range, Math.Min(limit + 1, TableLimits.PageRows), call.Aborted)
            .Take(limit + 1).ToListAsync(call.Aborted);
        var page = new RecordPage(
            [.. rows.Take(limit).Select(row => new StoredRecord(toJson(row.Value)))],
            rows.Count > limit && limit > 0 ? rows[limit - 1].Key[prefix.Length..] : null);
        return call.ToReply(page, item => item.Json);
    }
}
