namespace Relate.Http.Tests.Records;

public sealed class GroupTests : IAsyncLifetime
{
    private const string Schema = """
        {"objects": {
          "region": {"attributes": {"name": "text", "rate": "number"}},
          "shop": {"attributes": {
            "openedAt": "date", "town": {"type": "text", "compare": "folded"}, "region": {"type": "ref", "object": "region"}
          }},
          "sale": {"attributes": {
            "at": "date", "due": "day", "total": "number", "paid": "boolean", "notes": "json",
            "shop": {"type": "ref", "object": "shop"},
            "tags": {"type": "text", "many": true}, "via": {"type": "ref", "object": "shop", "many": true}
          }}
        }}
        """;

    private TestApi api = null!;

    public async ValueTask InitializeAsync()
    {
        api = await TestApi.StartAsync(Schema);
        await api.CreateAsync("/regions", """{"id": "n", "name": "North", "rate": 0.5}""");
        await api.CreateAsync("/shops", """{"id": "a", "region": "n", "openedAt": "2020-06-01"}""");
        await api.CreateAsync("/shops", """{"id": "b"}""");
        await api.CreateAsync(
            "/sales", """{"at": "2021-01-01T02:00:00Z", "due": "2021-01-01", "total": 10, "paid": true, "shop": "a"}""");
        await api.CreateAsync("/sales", """{"at": "2024-12-30T12:00:00Z", "total": 0.1, "paid": true, "shop": "a"}""");
        await api.CreateAsync("/sales", """{"at": "2024-03-31T23:30:00Z", "total": 9, "paid": false, "shop": "b"}""");
        await api.CreateAsync("/sales", """{"paid": false, "shop": "b"}""");
    }

    [Theory]
    [InlineData("at:day", """{"null":1,"2021-01-01":1,"2024-03-31":1,"2024-12-30":1}""")]
    [InlineData("at:week", """{"null":1,"2020-W53":1,"2024-W13":1,"2025-W01":1}""")]
    [InlineData("at:month", """{"null":1,"2021-01":1,"2024-03":1,"2024-12":1}""")]
    [InlineData("at:quarter", """{"null":1,"2021-Q1":1,"2024-Q1":1,"2024-Q4":1}""")]
    [InlineData("at:year", """{"null":1,"2021":1,"2024":2}""")]
    [InlineData("at:year&$timeZone=America/New_York", """{"null":1,"2020":1,"2024":2}""")]
    [InlineData("at:year&$timeZone=Etc/GMT+5", """{"null":1,"2020":1,"2024":2}""")]
    [InlineData("at:quarter&$timeZone=Europe/London", """{"null":1,"2021-Q1":1,"2024-Q2":1,"2024-Q4":1}""")]
    [InlineData("due:month&$timeZone=America/New_York", """{"null":3,"2021-01":1}""")]
    [InlineData("shop.openedAt:month", """{"null":2,"2020-06":2}""")]
    [InlineData("shop.region.name", """{"null":2,"North":2}""")]
    public async Task One_key_names_its_groups(string key, string groups) =>
        Assert.Equal(groups, (await api.MustAsync($"GET /sales/aggregate?$groupBy={key}"))["groups"]);

    [Fact]
    public async Task Several_keys_give_rows_in_order_with_each_value_in_its_own_type()
    {
        var reply = await api.MustAsync(
            "GET /sales/aggregate?$groupBy=shop.region.name,paid,total&$sum=shop.region.rate&$max=total");

        Assert.Equal(
            """
            {"count":4,"sum":1,"max":10,"rows":[
            {"group":[null,false,null],"count":1,"sum":0,"max":null},
            {"group":[null,false,9],"count":1,"sum":0,"max":9},
            {"group":["North",true,0.1],"count":1,"sum":0.5,"max":0.1},
            {"group":["North",true,10],"count":1,"sum":0.5,"max":10}]}
            """.ReplaceLineEndings(""),
            reply.Text);
        Assert.Equal("""{"count":0,"rows":[]}""", (await api.MustAsync("GET /sales/aggregate?total=7&$groupBy=paid,shop")).Text);
    }

    [Fact]
    public async Task A_record_is_in_a_group_for_each_combination_of_its_arrays_and_once_in_the_total()
    {
        var id = await api.CreateAsync("/sales", """{"total": 7, "tags": ["y", "x"], "via": ["a", "b"]}""");
        await api.CreateAsync("/sales", """{"total": 7, "tags": ["x"]}""");

        var reply = await api.MustAsync("GET /sales/aggregate?total=7&$groupBy=tags,via");

        Assert.Equal(
            """
            {"count":2,"rows":[{"group":["x",null],"count":1},{"group":["x","a"],"count":1},{"group":["x","b"],"count":1},
            {"group":["y","a"],"count":1},{"group":["y","b"],"count":1}]}
            """.ReplaceLineEndings(""),
            reply.Text);
        Assert.Equal("""{"null":4,"x":2,"y":1}""", (await api.MustAsync("GET /sales/aggregate?$groupBy=tags"))["groups"]);
        Assert.Equal("2", (await api.MustAsync($"GET /sales/{id}?$counts=via"))["_counts.via"]);
        Assert.Equal("400 VALIDATION_ERROR $sort", await api.OutcomeAsync("GET /sales?$sort=tags"));
    }

    [Fact]
    public async Task Folded_text_is_compared_without_its_accents_and_shown_as_a_record_spells_it()
    {
        await api.MustAsync("PATCH /shops/a", """{"town": "évry"}""");
        await api.MustAsync("PATCH /shops/b", """{"town": "Zug"}""");
        await api.CreateAsync("/shops", """{"id": "c", "town": "Évry"}""");
        await api.CreateAsync("/sales", """{"paid": false, "shop": "c"}""");

        var shops = await api.MustAsync("GET /shops/aggregate?$groupBy=town&$min=town&$max=town");
        var sales = await api.MustAsync("GET /sales/aggregate?$groupBy=shop.town,paid");

        Assert.Equal(("""{"Évry":2,"Zug":1}""", "Évry", "Zug"), (shops["groups"], shops["min"], shops["max"]));
        Assert.Equal(
            """[{"group":["Évry",false],"count":1},{"group":["Évry",true],"count":2},{"group":["Zug",false],"count":2}]""",
            sales["rows"]);
        Assert.Equal(["c", "a", "a", "b", "b"], await api.WalkAsync("/sales?$sort=shop.town,paid&limit=1", "shop"));
    }

    [Theory]
    [InlineData("0001-01-01T00:00:00Z", "America/New_York", """{"0001-W01":1}""")]
    [InlineData("9999-12-31T23:59:59Z", "Pacific/Auckland", """{"9999-W52":1}""")]
    public async Task A_date_at_the_end_of_the_calendar_has_a_group(string at, string zone, string groups)
    {
        await api.CreateAsync("/sales", $$"""{"at": "{{at}}", "total": 7}""");

        Assert.Equal(groups, (await api.MustAsync($"GET /sales/aggregate?total=7&$groupBy=at:week&$timeZone={zone}"))["groups"]);
    }

    [Theory]
    [InlineData("at:hour", "400 VALIDATION_ERROR $groupBy", "quarter")]
    [InlineData("total:year", "400 VALIDATION_ERROR $groupBy", "only a date or a day")]
    [InlineData("paid,notes", "400 VALIDATION_ERROR $groupBy", "json")]
    [InlineData("paid,", "400 VALIDATION_ERROR $groupBy", "no field")]
    [InlineData("shop.region.shops.id", "400 VALIDATION_ERROR $groupBy", "many records")]
    [InlineData("at,paid,shop,total", "400 LIMIT_EXCEEDED $groupBy", "MaxGroupFields")]
    [InlineData("at:day&$timeZone=Mars", "400 VALIDATION_ERROR $timeZone", "IANA")]
    public async Task A_faulty_key_is_refused_with_its_cause(string key, string outcome, string words)
    {
        var reply = await api.SendAsync($"GET /sales/aggregate?$groupBy={key}");

        Assert.Equal(outcome, reply.Outcome);
        Assert.Contains(words, reply["error.message"]);
    }

    public ValueTask DisposeAsync() => api.DisposeAsync();
}
