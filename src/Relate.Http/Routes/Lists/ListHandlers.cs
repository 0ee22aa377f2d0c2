using Relate.Lists;

namespace Relate.Http;

internal static class ListHandlers
{
    public static Handler Listing(Parameter ofObject, Parameter ofType) => call => call.ReadAsync(work => call.PageAsync(
        work.SystemRecords,
        new ListStore(work).QueryFor(call.Parameters.Text(ofObject), call.Parameters.Text(ofType)),
        stored => new SavedList(stored).ToJson()));

    public static ValueTask<Reply> CreateAsync(ApiCall call) => call.WriteAsync(async work =>
        Reply.Json((await new ListStore(work).CreateAsync(call.Body)).ToJson(), StatusCodes.Status201Created));

    public static ValueTask<Reply> GetAsync(ApiCall call) => call.ReadAsync(async work =>
        Reply.Json((await new ListStore(work).GetAsync(call["id"])).ToJson()));

    public static ValueTask<Reply> UpdateAsync(ApiCall call) => call.WriteAsync(async work =>
        Reply.Json((await new ListStore(work).UpdateAsync(call["id"], call.Body)).ToJson()));

    public static ValueTask<Reply> DeleteAsync(ApiCall call) => call.WriteAsync(async work =>
    {
        await new ListStore(work).DeleteAsync(call["id"]);
        return Reply.NoContent;
    });

    /// <summary>
    /// As in Relate, the reply is always an object and never a bare array. With <c>offset</c> it has no cursor.
    /// </summary>
    public static ValueTask<Reply> ItemsAsync(ApiCall call) => call.ReadAsync(async work =>
    {
        var items = await ListItems.OpenAsync(work, call["id"]);
        var query = call.Paged(items.Schema);
        var page = await items.PageAsync(query, isOrderChosen: call.Ordering(items.Schema) is not null);
        return await call.ToReplyAsync(work, page, call.Shaping(work, items.Schema)) with
        {
            IsEnveloped = true,
            NextCursor = call.Parameters.Text(Collections.Offset) is null ? page.NextCursor : null,
            Total = call.Parameters.Flag(Collections.WithTotal) ? await items.CountAsync(query) : null,
        };
    });

    public static ValueTask<Reply> CountAsync(ApiCall call) => call.ReadAsync(async work =>
    {
        var items = await ListItems.OpenAsync(work, call["id"]);
        return Reply.Count(await items.CountAsync(call.Filtered(items.Schema)));
    });

    public static ValueTask<Reply> AddAsync(ApiCall call) => call.WriteAsync(async work =>
    {
        await new ListEntries(work).AddAsync(call["id"], ListEntries.ReadIds(call.Body));
        return Reply.Ok;
    });

    public static ValueTask<Reply> RemoveAsync(ApiCall call) => call.WriteAsync(async work =>
    {
        await new ListEntries(work).RemoveAsync(call["id"], ListEntries.ReadIds(call.Body));
        return Reply.NoContent;
    });
}
