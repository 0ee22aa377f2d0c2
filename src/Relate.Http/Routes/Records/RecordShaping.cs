using Relate.Engine;
using Relate.Expanding;
using Relate.Model;

namespace Relate.Http;

/// <summary>Applies <c>$select</c>, <c>$expand</c> and <c>$counts</c> to the records of a reply.</summary>
internal static class RecordShaping
{
    public static readonly Parameter Select = new(
        Projection.SelectParameter, Shape.Text, "The fields to return besides the id, such as title,owner.name.");

    public static readonly Parameter Expand = new(
        Projection.ExpandParameter, Shape.Text, "The refs, reverse refs and relationship types to bring along: owner.company.");

    public static readonly Parameter Counts = new(
        Projection.CountsParameter, Shape.Text, "The relations to many whose records to count, into each record's _counts.");

    public static IReadOnlyList<Parameter> Parameters { get; } = [Select, Expand, Counts];

    /// <returns>Null if the request wants its records as they are.</returns>
    public static Projection? Shaping(this ApiCall call, UnitOfWork work, params ReadOnlySpan<ObjectSchema> schemas)
    {
        var (expand, select, counts) = (call.Parameters.List(Expand), call.Parameters.List(Select), call.Parameters.List(Counts));
        return expand is null && select is null && counts is null
            ? null
            : Projection.Read(work, [.. schemas], expand ?? [], select ?? [], counts);
    }

    public static async ValueTask<PageReply> ToReplyAsync(
        this ApiCall call, UnitOfWork work, RecordPage page, Projection? projection)
    {
        var reply = call.ToReply(page, record => record.Json);
        return projection is null ? reply : reply with { Items = await ShapeAsync(work, projection, page.Records) };
    }

    public static async ValueTask<byte[]> ShapeAsync(UnitOfWork work, Projection? projection, StoredRecord record) =>
        projection is null ? record.Json : (await ShapeAsync(work, projection, [record]))[0];

    /// <summary>
    /// Replies with one record. With <c>$expand</c> or <c>$counts</c> there is no ETag, since related records can change while
    /// this record's revision stays the same.
    /// </summary>
    public static async ValueTask<Reply> ToReplyAsync(
        this ApiCall call, UnitOfWork work, StoredRecord record, Projection? projection)
    {
        var json = await ShapeAsync(work, projection, record);
        if (projection is { ReadsOthers: true })
        {
            return Reply.Json(json);
        }

        var reply = call.Holds(record) ? Reply.Json([], StatusCodes.Status304NotModified) : Reply.Json(json);
        return reply with { ETag = Revisions.ETagOf(record) };
    }

    private static async ValueTask<List<byte[]>> ShapeAsync(
        UnitOfWork work, Projection projection, IReadOnlyList<StoredRecord> records) =>
        (await new Expander(work).ApplyAsync(projection, records)).ConvertAll(shaped => shaped.ToJson());
}
