using System.Buffers.Text;
using System.Text;
using CsCheck;

namespace Relate.Http.Tests.Records;

public sealed class QueryTests : CrmTest
{
    [Fact]
    public async Task Filters_order_and_offsets_choose_the_records()
    {
        (string Query, string Ids)[] cases =
        [
            ("", "d4 d3 d2 d1"),
            ("stage=lead", "d2 d1"),
            ("stage[ne]=lead", "d4 d3"),
            ("stage[null]=true", "d4"),
            ("stage=unheard", ""),
            ("value=0.10", "d1"),
            ("value[gt]=0&value[gt]=0.1&value[lte]=100", "d3 d2"),
            ("owner[in]=bo,nobody", "d3"),
            ("id[in]=d1,d3", "d3 d1"),
            ("title[like]=%25%5C%25", "d4"),
            ("closesAt=2024-03-01T01:00:00+01:00", "d4"),
            ("closesAt[lt]=1709251200000", ""),
            ("createdAt[gte]=2020-01-01", "d4 d3 d2 d1"),
            ("""$where={"$or":[{"owner":null},{"$not":{"value":{"gt":0.1}}}]}""", "d4 d1"),
            ("orderBy=value", "d3 d2 d1 d4"),
            ("orderBy=value&order=ASC", "d4 d1 d2 d3"),
            ("orderBy=created_at&order=asc&limit=2&offset=1", "d2 d3"),
            ("limit=0", ""),
            ("offset=99999999999", ""),
        ];

        foreach (var (query, ids) in cases)
        {
            Assert.Equal($"{query}: {ids}", $"{query}: {await IdsAsync($"/deals?{query}")}");
        }
    }

    [Fact]
    public async Task A_query_that_cannot_be_understood_is_refused_and_never_widened()
    {
        (string Query, string Field)[] cases =
        [
            ("colour=red", "colour"),
            ("Stage=won", "Stage"),
            ("value=lots", "value"),
            ("value[near]=5", "value"),
            ("value[like]=1", "value"),
            ("value[in]=1,x", "value"),
            ("limit=-1", "limit"),
            ("limit=1&limit=2", "limit"),
            ("orderBy=colour", "orderBy"),
            ("order=sideways", "order"),
            ("cursor=garbage", "cursor"),
            ("$wehre={}", "$wehre"),
            ("$where=[]", "$where"),
            ("""$where={"$nor":[]}""", "$where"),
            ("""$where={"value":{"gt":null}}""", "value"),
        ];

        foreach (var (query, field) in cases)
        {
            Assert.Equal($"{query}: 400 VALIDATION_ERROR {field}", $"{query}: {await OutcomeAsync($"GET /deals?{query}")}");
        }
    }

    [Fact]
    public async Task Any_query_string_or_cursor_gets_an_answer_or_a_refusal()
    {
        var cursor = (await Api.MustAsync("GET /deals?orderBy=title&limit=1&cursor="))["nextCursor"]!;
        var decoded = Encoding.UTF8.GetString(Base64Url.DecodeFromChars(cursor));
        var word = Gen.OneOf(
            "title", "value", "closesAt", "owner", "id", "_rev", "limit", "offset", "orderBy", "order", "cursor",
            "$where", "$count", "$explain", "$after", "$sum", "$groupBy", "$min", "owner.age",
            "$sort", "$nulls", "$counts", "last", "-owner.name,title", "closesAt:week,owner.name", "notes",
            "value[gt]", "id[in]", "title[like]", "owner[null]", "[", "");
        var junk = Gen.OneOf(
            "{", "}", "[", "]", ":", ",", "\"$or\"", "\"$not\"", "\"id\"", "\"in\"", "\"gt\"", "\"value\"", "null", "1e400",
            "-1", "true", "\\", "%", "\0", "🚀", "\"\\ud800\"", "9999-12-31T23:59:59-23:59", ".");
        var value = Gen.OneOf<string>(word, junk.Array[0, 9].Select(pieces => string.Concat(pieces)));
        var pairs = word.Select(value, (name, text) => $"{name}={Uri.EscapeDataString(text)}")
            .Array[1, 3].Select(all => string.Join('&', all));
        var forged = Gen.Int[14, decoded.Length - 1].Select(Gen.Int[0, 8], junk, (at, cut, piece) =>
            "orderBy=title&cursor=" + Base64Url.EncodeToString(
                Encoding.UTF8.GetBytes(decoded[..at] + piece + decoded[Math.Min(at + cut, decoded.Length)..])));

        await Gen.OneOf("", "/count", "/aggregate").Select(Gen.OneOf<string>(pairs, forged)).CheckAsync(400, async request =>
            Assert.Contains((await Api.SendAsync($"GET /deals{request.Item1}?{request.Item2}")).Status, new[] { 200, 400 }));
    }

    [Fact]
    public async Task Any_json_as_a_filter_gets_an_answer_or_a_refusal()
    {
        var key = Gen.OneOf(
            "$and", "$or", "$not", "title", "value", "closesAt", "stage", "owner", "id", "createdAt", "_rev", "_object",
            "eq", "ne", "gt", "lte", "in", "like", "null", "");
        var leaf = Gen.OneOf(
            "null", "true", "0", "-0.5", "1e400", "1e-400", "253402300800000", "\"\"", "\"lead\"", "\"%_\\\\\"", "\"\\u0000\"",
            "\"\\ud800\"", "\"0001-01-01T00:00:00+14:00\"", $"\"{new string('é', 300)}\"");
        var json = Gen.Recursive<string>((depth, inner) =>
            depth >= 4 ? leaf : Gen.OneOf<string>(leaf, ArrayOf(inner), ObjectOf(inner), ObjectOf(inner)));

        await Gen.OneOf("", "/count", "/aggregate").Select(ObjectOf(json)).CheckAsync(300, async request => Assert.Contains(
            (await Api.SendAsync($"GET /deals{request.Item1}?$where={Uri.EscapeDataString(request.Item2)}")).Status,
            new[] { 200, 400, 414 }));

        static Gen<string> ArrayOf(Gen<string> item) => item.Array[0, 2].Select(items => $"[{string.Join(',', items)}]");

        Gen<string> ObjectOf(Gen<string> value) =>
            key.Select(value, (name, item) => $"\"{name}\":{item}").Array[1, 2].Select(pairs => $"{{{string.Join(',', pairs)}}}");
    }

    [Fact]
    public async Task A_cut_array_links_to_the_rest_in_the_same_form()
    {
        var first = await Api.MustAsync("GET /deals?value[null]=false&limit=2&$count=true");
        var link = first.Headers["Link"];
        var second = await Api.MustAsync($"GET {link["</api".Length..link.IndexOf('>')]}");

        Assert.EndsWith("; rel=\"next\"", link);
        Assert.Equal("3", first.Headers["Content-Total"]);
        Assert.Equal("d1", second["0.id"]);
        Assert.DoesNotContain("Link", second.Headers.Keys);
    }

    [Fact]
    public async Task A_cursor_works_only_with_its_own_query()
    {
        var cursor = (await Api.MustAsync("GET /deals?stage=lead&limit=1&cursor="))["nextCursor"];

        Assert.Equal("d1", await IdsAsync($"/deals?stage=lead&limit=50&cursor={cursor}"));
        Assert.Equal("400 VALIDATION_ERROR cursor", await OutcomeAsync($"GET /deals?stage=won&cursor={cursor}"));
        Assert.Equal("400 VALIDATION_ERROR cursor", await OutcomeAsync($"GET /deals?stage=lead&order=asc&cursor={cursor}"));
    }

    [Fact]
    public async Task Paging_by_very_long_text_keeps_cursors_short_and_skips_nothing_when_its_record_goes()
    {
        foreach (var number in new[] { 1, 2, 3, 4 })
        {
            await Api.MustAsync($"PATCH /deals/d{number}", $$"""{"title": "{{new string('x', 50_000)}}{{number}}"}""");
        }

        Assert.Equal(["d4", "d3", "d2", "d1"], await Api.WalkAsync("/deals?orderBy=title&limit=1"));
        var cursor = (await Api.MustAsync("GET /deals?orderBy=title&limit=1&cursor="))["nextCursor"];
        await Api.MustAsync("DELETE /deals/d4");

        Assert.Equal("d3 d2 d1", await IdsAsync($"/deals?orderBy=title&cursor={cursor}"));
    }

    [Fact]
    public async Task Aggregates_are_exact_pass_over_missing_values_and_can_cross_a_ref()
    {
        var byStage = await Api.MustAsync("GET /deals/aggregate?$groupBy=stage&$sum=value&$avg=value&$min=value&$max=owner.name");
        var byOwner = await Api.MustAsync("GET /deals/aggregate?stage=lead&$groupBy=owner.name&$sum=owner.age");

        Assert.Equal(("4", "100.3", "0.1", "Émile"), (byStage["count"], byStage["sum"], byStage["min"], byStage["max"]));
        Assert.Equal("""{"null":1,"lead":2,"won":1}""", byStage["groups"]);
        Assert.Equal("""{"null":0,"lead":0.3,"won":100}""", byStage["groupSums"]);
        Assert.Equal("""{"null":null,"lead":0.15,"won":100}""", byStage["groupAvgs"]);
        Assert.Equal("""{"Ada":72}""", byOwner["groupSums"]);
        Assert.Equal("400 VALIDATION_ERROR $sum", await OutcomeAsync("GET /deals/aggregate?$sum=title"));
        Assert.Equal("400 VALIDATION_ERROR $min", await OutcomeAsync("GET /notes/aggregate?$min=deal.owner.deals.value"));
    }

    [Fact]
    public async Task The_text_null_is_not_grouped_with_missing_values()
    {
        await Api.MustAsync("PATCH /deals/d1", """{"title": "null"}""");

        Assert.Equal(
            """{"null":2,"50%":1,"\"null\"":1}""", (await Api.MustAsync("GET /deals/aggregate?$groupBy=title"))["groups"]);
    }

    [Fact]
    public async Task A_reply_says_what_it_cost_and_a_plan_says_what_would_help()
    {
        var scan = await Api.MustAsync("GET /deals?stage=won&orderBy=value&$explain=true");
        var indexed = await Api.MustAsync("GET /people/ada/deals?$explain=true");

        Assert.Equal(("scan", """["stage","-value"]"""), (scan["strategy"], scan["suggestedIndex"]));
        Assert.Equal(("index", """[["owner"]]""", null), (indexed["strategy"], indexed["indexes"], indexed["suggestedIndex"]));
        Assert.Equal(
            "storage-calls;desc=\"2\", storage-rows;desc=\"3\"", (await Api.MustAsync("GET /people/ada/deals"))
                .Headers["Server-Timing"]);
    }
}
