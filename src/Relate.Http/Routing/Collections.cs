using Relate.Engine;
using Relate.Model;

namespace Relate.Http;

/// <summary>How every collection is paged.</summary>
internal static class Collections
{
    /// <summary>A longer Link header is left out if the body has the cursor too. Node refuses headers of over 16 KiB.</summary>
    private const int LongestSpareLink = 8 * 1024;

    public static readonly Parameter Limit =
        new("limit", Shape.Integer, "How many to return: 100 if it is left out, and never more than the API's maxLimit.");

    public static readonly Parameter Offset = new("offset", Shape.Integer, "How many to skip.");

    public static readonly Parameter Cursor = new(
        "cursor", Shape.Text, "Empty for the first page, then the nextCursor. The reply is then an object and not an array.");

    public static readonly Parameter After =
        new("$after", Shape.Text, "A cursor that keeps the reply an array. The Link header uses it.");

    public static readonly Parameter WithTotal = new("$count", Shape.Boolean, "Adds the number on all pages, as Content-Total.");

    public static IReadOnlyList<Parameter> Parameters { get; } = [Limit, Offset, Cursor, After, WithTotal];

    public static Paging Paging(this ApiCall call)
    {
        var parameters = call.Parameters;
        var (cursor, after) = (parameters.Text(Cursor), parameters.Text(After));
        var offset = parameters.Count(Offset) ?? 0;
        if (!string.IsNullOrEmpty(cursor) && (after is not null || offset > 0))
        {
            throw new RecordValidationException(Cursor.Name, "A cursor says where the page starts. Leave out offset and $after.");
        }

        var limit = Math.Min(parameters.Count(Limit) ?? Query.DefaultLimit, call.Engine.Schema.Api.MaxLimit);
        return new Paging(limit, offset, after ?? cursor, call.Engine.Limits.MaxReplyBytes);
    }

    /// <summary>Answers with a page of one of the engine's own objects.</summary>
    /// <param name="call">Says which page.</param>
    /// <param name="records">Reads them in the request's transaction.</param>
    /// <param name="query">Has been limited to what the caller may see.</param>
    /// <param name="toJson">Gives a record the form that it is sent in.</param>
    public static async ValueTask<Reply> PageAsync(
        this ApiCall call, SystemRecords records, Query query, Func<StoredRecord, byte[]> toJson)
    {
        var page = await records.PageAsync(query.Paged(call.Paging()));
        long? total = call.Parameters.Flag(WithTotal) ? await records.CountAsync(query) : null;
        return call.ToReply(page, toJson) with { Total = total };
    }

    public static PageReply ToReply(this ApiCall call, RecordPage page, Func<StoredRecord, byte[]> toJson)
    {
        var hasCursor = call.Parameters.Text(Cursor) is not null;
        var link = page.NextCursor is { } next ? UrlOf(call, hasCursor ? Cursor : After, next) : null;
        return new PageReply([.. page.Records.Select(toJson)], hasCursor)
        {
            NextCursor = page.NextCursor,
            Next = hasCursor && link?.Length > LongestSpareLink ? null : link,
        };
    }

    /// <summary>A path without a host, since behind a proxy the host that the client used is not known.</summary>
    private static string UrlOf(ApiCall call, Parameter carrier, string cursor)
    {
        var kept = call.Parameters.All.Where(
            pair => pair.Name != Offset.Name && pair.Name != Cursor.Name && pair.Name != After.Name);
        var query = QueryString.Create(kept.Select(pair => KeyValuePair.Create(pair.Name, (string?)pair.Value)));
        var path = call.Http.Request.PathBase + call.Http.Request.Path;
        return $"{path}{query}{(query.HasValue ? '&' : '?')}{carrier.Name}={cursor}";
    }
}
