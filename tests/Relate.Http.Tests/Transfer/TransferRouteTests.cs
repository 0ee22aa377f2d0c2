using System.Net.Http.Headers;
using System.Text;

namespace Relate.Http.Tests.Transfer;

public sealed class TransferRouteTests
{
    private const string Objects = """
        "objects": {"deal": {"uniqueBy": "code",
            "attributes": {"code": "text", "value": "number", "stage": "text", "on": "date"}}}
        """;

    private const string Schema = $$"""{ {{Objects}} }""";

    [Theory]
    [InlineData("text/csv", "code;value\na;1,5")]
    [InlineData("application/vnd.ms-excel", "code,value\na,1.5")]
    [InlineData("application/x-www-form-urlencoded", """[{"code": "a", "value": 1.5}]""")]
    [InlineData("application/json", """{"deals": {"_data": [{"code": "a", "value": 1.5}]}}""")]
    [InlineData("application/x-ndjson", """{"code": "a", "value": 1.5}""")]
    public async Task A_file_is_tried_then_imported_then_imported_again(string type, string file)
    {
        await using var api = await TestApi.StartAsync(Schema);

        Assert.Equal("""{"created":1,"updated":0}""", (await ImportAsync(api, "/deals/import?dryRun=true", file, type)).Text);
        Assert.Equal("""{"created":1,"updated":0}""", (await ImportAsync(api, "/deals/import", file, type)).Text);
        Assert.Equal("""{"created":0,"updated":1}""", (await ImportAsync(api, "/deals/import", file, type)).Text);
        Assert.Equal(["1.5"], (await api.MustAsync("GET /deals")).Pick("value"));
    }

    [Fact]
    public async Task The_option_that_a_refusal_names_settles_it()
    {
        await using var api = await TestApi.StartAsync(Schema);
        const string File = "Ref,on,Remarks\na,03/04/2024,x";

        var refusal = await ImportAsync(api, "/deals/import", File);
        var result = await ImportAsync(api, "/deals/import?dateOrder=mdy&column=Ref:code", File);

        Assert.Equal("400 VALIDATION_ERROR column on", refusal.Outcome);
        Assert.Contains("dateOrder=", refusal["error.issues.0.message"]);
        Assert.Equal("""{"created":1,"updated":0,"ignoredColumns":["Remarks"]}""", result.Text);
        Assert.Equal(["2024-03-04T00:00:00.000Z"], (await api.MustAsync("GET /deals?code=a")).Pick("on"));
    }

    [Fact]
    public async Task A_wrong_parameter_is_refused_by_name()
    {
        await using var api = await TestApi.StartAsync(Schema);

        foreach (var parameter in new[] { "dryrun=true", "dateOrder=1", "encoding=x", "separator=ab", "format=x", "column=a:b" })
        {
            var reply = await ImportAsync(api, $"/deals/import?{parameter}", "code\na");
            Assert.Equal($"400 VALIDATION_ERROR {parameter.Split('=')[0]}", reply.Outcome);
        }

        Assert.Equal("400 VALIDATION_ERROR $format", (await api.SendAsync("GET /deals/export?$format=xlsx")).Outcome);
        Assert.Equal("0", (await api.MustAsync("GET /deals/count"))["count"]);
    }

    [Fact]
    public async Task An_idempotency_key_replays_the_first_reply_and_refuses_another_file()
    {
        await using var api = await TestApi.StartAsync(Schema);
        var keyed = api.With("Idempotency-Key", "one");

        var first = await ImportAsync(keyed, "/deals/import", "code\na");

        Assert.Equal(first.Text, (await ImportAsync(keyed, "/deals/import", "code\na")).Text);
        Assert.Equal(422, (await ImportAsync(keyed, "/deals/import", "code\nb")).Status);
        Assert.Equal(["a"], (await api.MustAsync("GET /deals")).Pick("code"));
    }

    [Fact]
    public async Task An_export_is_filtered_ordered_and_not_cut_off_by_the_paging_or_scan_limits()
    {
        await using var api = await TestApi.StartAsync(Schema, new() { Settings = { ["Relate:Limits:MaxScannedRows"] = "600" } });
        await ImportAsync(api, "/deals/import", "value\n" + string.Join('\n', Enumerable.Range(0, 1100)));

        var csv = await api.MustAsync("GET /deals/export");
        var json = await api.MustAsync("GET /deals/export?$format=json&value[gte]=50&order=desc");

        Assert.Equal("text/csv; charset=utf-8", csv.Headers["Content-Type"]);
        Assert.Equal("attachment; filename=\"deals.csv\"", csv.Headers["Content-Disposition"]);
        Assert.Equal(1101, csv.Text.Count(character => character == '\n'));
        Assert.Equal(Enumerable.Range(50, 1050).Reverse().Select(value => $"{value}"), json.Pick("value"));
    }

    [Fact]
    public async Task Import_and_export_stay_inside_their_scope()
    {
        await using var api = await TestApi.StartAsync($$"""
            { {{Objects}}, "api": {"scopes": {
              "all": {"prefix": "/all", "objects": {"deal": {} } },
              "won": {"prefix": "/won", "objects": {"deal": {"operations": ["list", "upsert"], "filter": {"stage": "won"} } } },
              "view": {"prefix": "/view", "objects": {"deal": {"operations": ["get"]} } }
            } } }
            """);
        await ImportAsync(api, "/all/deals/import", "code,stage\na,won\nb,lead");

        Assert.Equal(["a"], (await api.MustAsync("GET /won/deals/export?$format=json")).Pick("code"));
        Assert.Equal(403, (await ImportAsync(api, "/won/deals/import", "code,stage\nc,won\nd,lead")).Status);
        Assert.Equal(400, (await ImportAsync(api, "/won/deals/import", "code,stage\nb,won")).Status);
        Assert.Equal(
            """{"created":1,"updated":1}""", (await ImportAsync(api, "/won/deals/import", "code,stage\na,won\nc,won")).Text);
        Assert.Equal(404, (await ImportAsync(api, "/view/deals/import", "code\nz")).Status);
        Assert.Equal(404, (await api.SendAsync("GET /view/deals/export")).Status);
        Assert.Equal(404, (await api.SendAsync("GET /deals/export")).Status);
    }

    private static Task<ApiReply> ImportAsync(ApiClient api, string path, string file, string type = "text/csv") =>
        api.SendContentAsync($"POST {path}", new StringContent(file, Encoding.UTF8, new MediaTypeHeaderValue(type)));
}
