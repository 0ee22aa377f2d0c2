using System.Net;
using System.Text.RegularExpressions;
using System.Web;
using Azure.Data.Tables;
using Relate.Storage;
using static Relate.Tests.Stores.Rows;

namespace Relate.Tests.Stores;

public sealed partial class AzureTableStoreTests : IAsyncLifetime
{
    private readonly Wire wire = new();
    private TestStore store = null!;
    private ITableStore table = null!;

    private TableClient Explorer => new(store.ConnectionString, store.TableName);

    public async ValueTask InitializeAsync()
    {
        store = await TestStore.CreateAsync(StoreKind.Tables);
        table = store.OpenTable(wire.Attach);
        await Explorer.CreateAsync();
    }

    public async ValueTask DisposeAsync()
    {
        wire.Dispose();
        await store.DisposeAsync();
    }

    [Fact]
    public async Task Each_operation_is_one_call_from_the_first()
    {
        await table.WriteAsync(Put("a"), Put("b"), Put("c"));
        await table.WriteAsync(Insert("a"));
        await table.WriteAsync(RowWrite.Delete("c"));
        await table.GetAsync("a");
        await table.GetAsync("missing");
        await table.ScanAsync(Everything, 1);
        await table.ScanAsync(Everything, 10);
        await table.AnnotateAsync(Home, "a", "note");

        Assert.Equal(8, wire.Calls.Count);
    }

    [Fact]
    public async Task Reads_leave_a_missing_table_alone_and_racing_writes_make_it()
    {
        await Explorer.DeleteAsync();

        await table.GetAsync("a");
        await table.ScanAsync(Everything, 1);
        Assert.Equal(2, wire.Calls.Count);

        await Task.WhenAll("abc".Select(key => store.OpenTable().WriteAsync(Insert($"{key}", "1"))));
        Assert.Equal(["a=1", "b=1", "c=1"], await table.ContentsAsync());
    }

    [Fact]
    public async Task A_value_is_legible_text_that_is_split_between_whole_characters()
    {
        var start = new string('x', (32 * 1024) - 1);
        await table.WriteAsync(Put("a", start + "🙂 end"));
        await table.AnnotateAsync(Home, "a", "note");

        var entity = (await Explorer.GetEntityAsync<TableEntity>(Home, "a")).Value;

        Assert.Equal([start, "🙂 end", "note"], [entity["Value"], entity["Value1"], entity["Note"]]);
        Assert.Equal(start + "🙂 end", (await table.GetAsync("a"))!.Text());
    }

    [Fact]
    public async Task A_scan_follows_short_and_empty_pages_and_asks_only_for_what_it_lacks()
    {
        var keys = await table.FillAsync(10);
        wire.Calls.Clear();
        wire.OnCall = (request, send) =>
        {
            if (wire.Calls.Count % 2 == 0)
            {
                return Task.FromResult(EmptyPage(request.RequestUri!));
            }

            request.RequestUri = new Uri(Top().Replace(request.RequestUri!.AbsoluteUri, "top=2"));
            return send();
        };

        var page = await table.ScanAsync(Everything, 6);

        Assert.Equal(keys[..6], page.Keys());
        Assert.True(page.HasMore);
        Assert.Equal(["6", "4", "4", "2", "2"], wire.Calls.Select(url => HttpUtility.ParseQueryString(url.Query)["$top"]));
    }

    [Fact]
    public async Task A_scan_stops_asking_once_it_holds_a_page_of_bytes()
    {
        var keys = await table.FillAsync(12, new string('x', TableLimits.ValueBytes));
        wire.OnCall = (request, send) =>
        {
            request.RequestUri = new Uri(Top().Replace(request.RequestUri!.AbsoluteUri, "top=5"));
            return send();
        };

        var page = await table.ScanAsync(Everything, 100);

        Assert.Equal(keys[..10], page.Keys());
        Assert.True(page.HasMore);
    }

    [Fact]
    public async Task A_scan_of_long_rows_does_not_download_those_that_are_past_its_page()
    {
        var text = new string('x', TableLimits.ValueBytes);
        var keys = await table.FillAsync(30, text);
        var received = 0L;
        wire.OnCall = async (_, send) =>
        {
            var response = await send();
            var body = await response.Content.ReadAsStringAsync();
            Interlocked.Add(ref received, body.Length);
            response.Content = new StringContent(body, response.Content.Headers.ContentType);
            return response;
        };

        var page = await table.ScanAsync(Everything, 100);

        Assert.Equal(keys[..page.Rows.Count], page.Keys());
        Assert.All(page.Rows, row => Assert.Equal(text, row.Text()));
        Assert.True(page.HasMore);
        Assert.InRange(received, TableLimits.PageBytes, 2 * TableLimits.PageBytes);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task A_guarded_batch_whose_reply_was_lost_is_applied_once_and_comes_back_refused(bool deleteFirst)
    {
        var head = await table.WriteAsync(Put("head", "1"), Put("a"));
        var (delete, guard) = (RowWrite.Delete("a"), Replace("head", head.ETag!, "2"));
        wire.LoseNextReply();

        var result = await table.WriteAsync(deleteFirst ? [delete, guard] : [guard, delete]);

        Assert.False(result.Applied);
        Assert.Equal(["head=2"], await table.ContentsAsync());
    }

    [Fact]
    public async Task A_batch_with_no_condition_whose_reply_was_lost_is_applied()
    {
        await table.WriteAsync(Put("a"), Put("b"));
        wire.LoseNextReply();

        var result = await table.WriteAsync(Put("c", "new"), RowWrite.Delete("a"), RowWrite.Delete("b"));

        Assert.Equal(new WriteResult(true, (await table.GetAsync("c"))!.ETag), result);
        Assert.Equal(["c=new"], await table.ContentsAsync());
    }

    [Fact]
    public async Task Throttling_that_passes_is_not_seen_by_the_caller()
    {
        wire.Answer(3, () => Wire.Error(HttpStatusCode.ServiceUnavailable, "ServerBusy"));
        Assert.True((await table.WriteAsync(Insert("a"))).Applied);

        wire.Answer(2, () => Wire.ThrottledInsideBatch());
        Assert.True((await table.WriteAsync(Insert("b"))).Applied);

        wire.Answer(3, () => Wire.Error(HttpStatusCode.InternalServerError, "OperationTimedOut"));
        Assert.Equal(["a=value", "b=value"], await table.ContentsAsync());
    }

    [Theory]
    [InlineData("busy")]
    [InlineData("unreachable")]
    [InlineData("silent")]
    public async Task An_outage_makes_the_store_unavailable_until_it_ends(string outage)
    {
        wire.Answer(int.MaxValue, () => outage switch
        {
            "busy" => Wire.Error(HttpStatusCode.ServiceUnavailable, "ServerBusy"),
            "unreachable" => throw new HttpRequestException("Connection refused."),
            _ => throw new TaskCanceledException("The call timed out."),
        });

        await Assert.ThrowsAsync<StoreUnavailableException>(() => table.GetAsync("a"));
        await Assert.ThrowsAsync<StoreUnavailableException>(() => table.ScanAsync(Everything, 1));
        await Assert.ThrowsAsync<StoreUnavailableException>(() => table.WriteAsync(Put("a")));
        await Assert.ThrowsAsync<StoreUnavailableException>(() => table.AnnotateAsync(Home, "a", "note").AsTask());

        wire.OnCall = (_, send) => send();
        Assert.True((await table.WriteAsync(Insert("a"))).Applied);
    }

    [Fact]
    public async Task A_table_that_is_being_deleted_is_not_taken_for_a_conflict()
    {
        wire.Answer(1, () => Wire.Error(HttpStatusCode.Conflict, "TableBeingDeleted"));

        var error = await Assert.ThrowsAsync<StoreUnavailableException>(() => table.WriteAsync(Insert("a")));

        Assert.Contains("being deleted", error.Message);
    }

    [GeneratedRegex(@"top=\d+")]
    private static partial Regex Top();

    private static HttpResponseMessage EmptyPage(Uri url)
    {
        var query = HttpUtility.ParseQueryString(url.Query);
        var page = Wire.Json(HttpStatusCode.OK, """{"value":[]}""");
        page.Headers.Add("x-ms-continuation-NextPartitionKey", query["NextPartitionKey"]);
        page.Headers.Add("x-ms-continuation-NextRowKey", query["NextRowKey"]);
        return page;
    }
}
