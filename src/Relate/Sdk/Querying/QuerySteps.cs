using System.Collections.Immutable;
using System.Text.Json;
using Relate.Engine;
using Relate.Lists;
using Relate.Model;

namespace Relate.Sdk;

/// <summary>What has been asked of a query so far, and how the engine is asked for it.</summary>
internal sealed record QuerySteps(ObjectSchema Schema)
{
    /// <summary>As the HTTP API and saved lists spell them, so that the one reader checks them all.</summary>
    public ImmutableList<JsonElement> Filters { get; init; } = [];

    public ImmutableList<SortKey> Order { get; init; } = [];

    public Nulls Nulls { get; init; }

    public string? ListId { get; init; }

    public string? Search { get; init; }

    public object FilterJson => Filters is [var only] ? only : new Dictionary<string, object> { ["$and"] = Filters };

    public async ValueTask<RecordPage> PageAsync(UnitOfWork work, Paging paging)
    {
        var query = ToQuery(work).Paged(paging);
        return await OpenListAsync(work).ConfigureAwait(false) is { } items
            ? await items.PageAsync(query, isOrderChosen: !Order.IsEmpty).ConfigureAwait(false)
            : await work.Reader.PageAsync(query).ConfigureAwait(false);
    }

    /// <summary>Every match as one page.</summary>
    public async ValueTask<RecordPage> AllAsync(UnitOfWork work)
    {
        var page = await PageAsync(work, new Paging(work.Limits.MaxScannedRows)).ConfigureAwait(false);
        return page.NextCursor is null ? page : throw new LimitExceededException(
            nameof(RelateLimits.MaxScannedRows), $"More than {page.Records.Count} records match. Stream them instead");
    }

    public async ValueTask<long> CountAsync(UnitOfWork work) =>
        await OpenListAsync(work).ConfigureAwait(false) is { } items
            ? await items.CountAsync(ToQuery(work)).ConfigureAwait(false)
            : await work.Reader.CountAsync(ToQuery(work)).ConfigureAwait(false);

    /// <param name="work">The transaction to read in.</param>
    /// <param name="paths">The fields to measure, by the HTTP API's parameters such as <c>$sum</c>.</param>
    /// <param name="groupBy">The keys as <c>$groupBy</c> spells them, each with its time zone.</param>
    public async ValueTask<AggregateResult> AggregateAsync(
        UnitOfWork work, Dictionary<string, string> paths, IReadOnlyList<(string Text, TimeZoneInfo Zone)> groupBy)
    {
        var aggregation = Aggregation.Read(work.Schema, Schema, paths.GetValueOrDefault, work.Limits) with
        {
            GroupBy = GroupKey.ReadAll(work.Schema, Schema, groupBy, work.Limits),
        };
        var items = await OpenListAsync(work).ConfigureAwait(false);
        return await work.Reader.AggregateAsync(items?.Within(ToQuery(work)) ?? ToQuery(work), aggregation).ConfigureAwait(false);
    }

    private Query ToQuery(UnitOfWork work)
    {
        var reader = work.FiltersOn(Schema);
        return new Query(Schema, Filter.And([.. Filters.Select(json => reader.Read(json, "filter"))]))
        {
            Order = Order.IsEmpty ? Ordering.NewestFirst : new Ordering(Order, Nulls),
            Search = WordSearch.WordsOf(Search, work.Limits),
        };
    }

    private async ValueTask<ListItems?> OpenListAsync(UnitOfWork work)
    {
        var items = ListId is null ? null : await ListItems.OpenAsync(work, ListId).ConfigureAwait(false);
        return items is null || items.Schema == Schema
            ? items
            : throw new OperationNotSupportedException($"This list holds {items.Schema.Plural}, not {Schema.Plural}.");
    }
}
