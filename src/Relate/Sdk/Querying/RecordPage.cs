using Relate.Engine;
using Relate.Model;

namespace Relate;

/// <summary>Part of a collection.</summary>
/// <param name="Items">The items, in order.</param>
/// <param name="NextCursor">Gives the next page of the same query; null if none follows.</param>
public sealed record RecordPage<T>(IReadOnlyList<T> Items, string? NextCursor)
{
    internal static RecordPage<T> Of(RecordPage page, Func<StoredRecord, T> read) =>
        new([.. page.Records.Select(read)], page.NextCursor);

    /// <summary>For the engine's own objects, whose queries already leave out what the caller may not see.</summary>
    internal static async Task<RecordPage<T>> ReadAsync(
        RelateContext context,
        Func<UnitOfWork, Query> queryOf,
        Paging paging,
        Func<StoredRecord, T> read,
        CancellationToken cancellationToken)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(paging.Limit, "limit");
        var page = await context.ReadAsync(work => work.SystemRecords.PageAsync(queryOf(work).Paged(paging)), cancellationToken)
            .ConfigureAwait(false);
        return Of(page, read);
    }
}
