using Relate.Engine;
using Relate.Model;

namespace Relate.Http;

/// <summary>Answers the requests for one object's records.</summary>
/// <param name="schema">The object.</param>
/// <param name="path">The path of its collection.</param>
internal sealed class RecordHandlers(ObjectSchema schema, string path)
{
    public ValueTask<Reply> ListAsync(ApiCall call) => ListAsync(call, Filter.All);

    /// <param name="call">The request.</param>
    /// <param name="within">What the path adds to the request's filters.</param>
    public ValueTask<Reply> ListAsync(ApiCall call, Filter within) => call.ReadAsync(async work =>
    {
        work.Access.Require(schema, Operation.List);
        var query = call.Paged(schema).Where(within);
        if (await ExplanationAsync(call, work.Reader, query, Operation.List) is { } explanation)
        {
            return explanation;
        }

        var projection = call.Shaping(work, schema);
        return await call.ToReplyAsync(work, await work.Reader.PageAsync(query), projection) with
        {
            Total = call.Parameters.Flag(Collections.WithTotal) ? await work.Reader.CountAsync(query, Operation.List) : null,
        };
    });

    public ValueTask<Reply> CountAsync(ApiCall call) => call.ReadAsync(async work =>
    {
        work.Access.Require(schema, Operation.Count);
        var query = call.Filtered(schema);
        return await ExplanationAsync(call, work.Reader, query, Operation.Count)
            ?? Reply.Count(await work.Reader.CountAsync(query));
    });

    public ValueTask<Reply> AggregateAsync(ApiCall call) => call.ReadAsync(async work =>
    {
        work.Access.Require(schema, Operation.List);
        var query = call.Filtered(schema);
        var aggregation = call.Aggregation(schema);
        return call.Parameters.Flag(RecordQueries.Explain)
            ? Reply.Json((await work.Reader.ExplainAsync(query, Operation.List, isPaged: false)).WriteTo)
            : Reply.Json((await work.Reader.AggregateAsync(query, aggregation)).WriteTo);
    });

    public ValueTask<Reply> GetAsync(ApiCall call) => call.ReadAsync(async work =>
    {
        var record = await work.Reader.GetAsync(schema, call["id"]);
        return await call.ToReplyAsync(work, record, call.Shaping(work, schema));
    });

    public ValueTask<Reply> CreateAsync(ApiCall call) => CreateAsync(call, input => input);

    /// <param name="call">The request.</param>
    /// <param name="complete">Adds values from the path to the input, such as the parent's id in a nested route.</param>
    public ValueTask<Reply> CreateAsync(ApiCall call, Func<RecordInput, RecordInput> complete) =>
        call.WriteRecordAsync(schema, Operation.Create, async work =>
        {
            var record = await work.Writer.CreateAsync(complete(RecordInput.Read(schema, call.Body)));
            var location = $"{call.Http.Request.PathBase}{path}/{record.Id}";
            return Send(record, StatusCodes.Status201Created) with { Location = location };
        });

    public ValueTask<Reply> UpsertAsync(ApiCall call) => call.WriteRecordAsync(schema, Operation.Upsert, async work =>
    {
        var input = RecordInput.ReadChanges(schema, call.Body);
        return Send((await work.Writer.UpsertAsync(input, Precondition.Of(call.IfMatch(), input))).Record);
    });

    public ValueTask<Reply> UpdateAsync(ApiCall call) => call.WriteRecordAsync(schema, Operation.Update, async work =>
    {
        var input = RecordInput.ReadChanges(schema, call.Body);
        return Send(await work.Writer.UpdateAsync(call["id"], input, Precondition.Of(call.IfMatch(), input)));
    });

    public ValueTask<Reply> DeleteAsync(ApiCall call) => call.WriteAsync(async work =>
    {
        await work.Writer.DeleteAsync(schema, call["id"], call.IfMatch());
        return Reply.NoContent;
    });

    private static JsonReply Send(StoredRecord record, int status = StatusCodes.Status200OK) =>
        new(status, record.Json) { ETag = Revisions.ETagOf(record) };

    private static async ValueTask<JsonReply?> ExplanationAsync(
        ApiCall call, RecordReader reader, Query query, Operation operation) =>
        call.Parameters.Flag(RecordQueries.Explain) ? Reply.Json((await reader.ExplainAsync(query, operation)).WriteTo) : null;
}
