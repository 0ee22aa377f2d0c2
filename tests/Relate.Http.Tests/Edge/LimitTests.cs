namespace Relate.Http.Tests.Edge;

public sealed class LimitTests : CrmTest
{
    private protected override Dictionary<string, string?> Settings => new()
    {
        ["Relate:Limits:MaxRequestBytes"] = "5000",
        ["Relate:Limits:MaxRecordBytes"] = "1000",
        ["Relate:Limits:MaxBatchOperations"] = "8",
        ["Relate:Limits:MaxTransactionRecords"] = "9",
    };

    [Fact]
    public Task The_request_body() =>
        HoldsAtAsync(5000, "MaxRequestBytes", 413, size => Api.SendAsync("POST /deals", "{}".PadRight(size)));

    [Fact]
    public Task A_request_body_that_gives_no_length() => HoldsAtAsync(5000, "MaxRequestBytes", 413, size =>
        Api.With("Transfer-Encoding", "chunked").SendAsync("POST /deals", "{}".PadRight(size)));

    [Fact]
    public async Task A_record()
    {
        var bare = (await Api.MustAsync("POST /deals", """{"title": ""}""")).Bytes.Length;

        await HoldsAtAsync(1000, "MaxRecordBytes", 413, size =>
            Api.SendAsync("POST /deals", $$"""{"title": "{{new string('x', size - bare)}}"}"""));
    }

    [Fact]
    public Task The_nesting_of_JSON() => HoldsAtAsync(32, "MaxJsonDepth", 400, depth =>
        Api.SendAsync($"GET /deals?$where={Repeat("""{"$not":""", depth - 1, "")}{{}}{Repeat("}", depth - 1, "")}"));

    [Fact]
    public Task The_operations_of_a_batch() => HoldsAtAsync(8, "MaxBatchOperations", 400, count =>
        Api.SendAsync("POST /batch", $$"""{"operations": [{{Repeat("""{"op": "create", "object": "deal"}""", count, ",")}}]}"""));

    [Fact]
    public Task The_terms_of_a_filter() =>
        HoldsAtAsync(100, "MaxFilterTerms", 400, count => Api.SendAsync($"GET /deals?{Repeat("value[gt]=1", count, "&")}"));

    [Fact]
    public Task The_values_of_an_in() =>
        HoldsAtAsync(1000, "MaxInValues", 400, count => Api.SendAsync($"GET /deals?value[in]={Repeat("1", count, ",")}"));

    [Fact]
    public async Task The_records_of_a_cascade()
    {
        await HoldsAtAsync(9, "MaxTransactionRecords", 400, async count =>
        {
            var deal = await Api.CreateAsync("/deals");
            await Task.WhenAll(Enumerable.Range(1, count - 1).Select(_ => Api.CreateAsync($"/deals/{deal}/notes")));
            return await Api.SendAsync($"DELETE /deals/{deal}");
        });

        Assert.Equal("9", await CountAsync("/notes/count"));
    }

    private static string Repeat(string text, int count, string separator) =>
        string.Join(separator, Enumerable.Repeat(text, count));

    private static async Task HoldsAtAsync(int limit, string setting, int status, Func<int, Task<ApiReply>> send)
    {
        Assert.InRange((await send(limit)).Status, 200, 204);

        var over = await send(limit + 1);
        Assert.Equal((status, "LIMIT_EXCEEDED"), (over.Status, over["error.code"]));
        Assert.Contains($"Relate:Limits:{setting}", over["error.message"]);
    }
}
