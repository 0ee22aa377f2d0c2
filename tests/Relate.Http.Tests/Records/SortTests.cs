using System.Globalization;
using System.Text.Json.Nodes;

namespace Relate.Http.Tests.Records;

public sealed class SortTests
{
    private static readonly string Long = new('x', 300);

    [Theory]
    [InlineData(1, "")]
    [InlineData(2, """["rank"], ["-rank"], ["title"], ["-title", "rank"], ["rank", "title"], ["rank", "-title"]""")]
    [InlineData(3, """["open", "rank"], ["open", "-rank", "-title"], ["-open", "title"], ["project", "rank"], ["-title"]""")]
    public async Task Every_order_agrees_with_sorting_in_memory_across_cursors_and_offsets(int seed, string indexes)
    {
        await using var api = await TestApi.StartAsync(SchemaWith(indexes));
        var random = new Random(seed);
        var issues = await FillAsync(api, random);
        string[] fields = ["rank", "rank", "title", "title", "open", "project", "project.name", "project.lead.name", "id"];
        (string Query, Func<JsonObject, bool> Holds)[] filters =
        [
            ("", _ => true),
            ("", _ => true),
            ("&open=true", issue => (bool?)issue["open"] == true),
            ("&open[in]=true,false", issue => issue["open"] is not null),
            ("&open[null]=true", issue => issue["open"] is null),
            ("&rank[gte]=1", issue => (int?)issue["rank"] >= 1),
            ("&project=p1", issue => (string?)issue["project"] == "p1"),
        ];

        for (var round = 0; round < 120; round++)
        {
            var keys = random.GetItems(fields, random.Next(1, 4)).Distinct()
                .Select(field => random.Next(2) == 0 ? field : $"-{field}").ToList();
            var nulls = random.GetItems<string?>([null, "first", "last"], 1)[0];
            var filter = filters[random.Next(filters.Length)];
            var path = $"/issues?$sort={string.Join(',', keys)}{(nulls is null ? "" : $"&$nulls={nulls}")}{filter.Query}";
            var expected = issues.Where(filter.Holds).Order(OrderOf(keys, nulls)).Select(issue => (string?)issue["id"]).ToList();

            var walked = await api.WalkAsync($"{path}&limit={random.Next(2, 9)}");
            var skipped = (await api.MustAsync($"GET {path}&offset=5&limit=4")).Pick("id");

            Assert.Equal($"{path}: {string.Join(' ', expected)}", $"{path}: {string.Join(' ', walked)}");
            Assert.Equal($"{path}: {string.Join(' ', expected.Skip(5).Take(4))}", $"{path}: {string.Join(' ', skipped)}");
        }
    }

    [Theory]
    [InlineData("$sort=rank,-title", 40)]
    [InlineData("$sort=rank,-title&$nulls=last", 40)]
    [InlineData("$sort=rank,project.name", 140)]
    public async Task An_index_that_has_the_order_serves_more_records_than_can_be_scanned(string order, int mostRows)
    {
        await using var api = await StartWithManyAsync();

        var page = await api.MustAsync($"GET /issues?{order}&limit=5");
        var plan = await api.MustAsync($"GET /issues?{order}&$explain=true");

        Assert.Equal(5, page.Pick("id").Count);
        Assert.InRange(CostOf(page).Rows, 1, mostRows);
        Assert.Equal(("false", null), (plan["sortsInMemory"], plan["suggestedIndex"]));
    }

    [Fact]
    public async Task A_sort_that_is_too_large_names_an_index_only_if_one_would_help()
    {
        await using var api = await StartWithManyAsync();

        var own = await api.SendAsync("GET /issues?$sort=title,project.name");
        var beyond = await api.SendAsync("GET /issues?$sort=project.name,title");

        Assert.Contains("""["title"]""", own["error.message"]);
        Assert.Equal("QUERY_TOO_EXPENSIVE", beyond["error.code"]);
        Assert.DoesNotContain("Add ", beyond["error.message"]);
    }

    [Fact]
    public async Task Each_target_is_read_once_and_a_repeated_sort_costs_one_call()
    {
        await using var writer = await TestApi.StartAsync(SchemaWith(""));
        await FillAsync(writer, new Random(1));
        await using var api = await TestApi.StartAsync(SchemaWith(""), new() { Store = writer.Store });
        await api.MustAsync("GET /issues?$sort=title");
        const string Request = "GET /issues?$sort=project.lead.name,project.name";

        // The head, four projects and the one that is gone, and two people.
        Assert.Equal(1 + 5 + 2, CostOf(await api.MustAsync(Request)).Calls);
        Assert.Equal(1, CostOf(await api.MustAsync(Request)).Calls);
    }

    [Fact]
    public async Task Nested_routes_lists_and_exports_take_the_same_order()
    {
        await using var api = await TestApi.StartAsync(SchemaWith(""));
        await FillAsync(api, new Random(1));
        const string Order = "$sort=-project.name,rank,id&$nulls=first";
        var all = await api.WalkAsync($"/issues?{Order}");
        var list = await api.CreateAsync("/lists", """{"name": "Some", "type": "static", "object": "issue"}""");
        await api.MustAsync($"POST /lists/{list}/items", $$"""{"recordIds": ["{{all[9]}}", "{{all[2]}}", "{{all[20]}}"]}""");

        Assert.Equal([all[2], all[9], all[20]], await api.WalkAsync($"/lists/{list}/items?{Order}&limit=1"));
        Assert.Equal(all, (await api.MustAsync($"GET /issues/export?{Order}&$format=json")).Pick("id"));
        Assert.Equal(
            await api.WalkAsync($"/issues?{Order}&project=p1"), await api.WalkAsync($"/projects/p1/issues?{Order}&limit=2"));
    }

    [Theory]
    [InlineData("/issues?$sort=rnak", "400 VALIDATION_ERROR $sort", "rank")]
    [InlineData("/issues?$sort=projct.name", "400 VALIDATION_ERROR $sort", "project")]
    [InlineData("/issues?$sort=", "400 VALIDATION_ERROR $sort", "no field")]
    [InlineData("/issues?$sort=rank,-rank", "400 VALIDATION_ERROR $sort", "twice")]
    [InlineData("/issues?$sort=project.notes", "400 VALIDATION_ERROR $sort", "no order")]
    [InlineData("/projects?$sort=issues.rank", "400 VALIDATION_ERROR $sort", "many records")]
    [InlineData("/issues?$sort=rank&orderBy=rank", "400 VALIDATION_ERROR $sort", "orderBy")]
    [InlineData("/issues?$sort=rank&order=desc", "400 VALIDATION_ERROR $sort", "minus")]
    [InlineData("/issues?$sort=rank&$nulls=middle", "400 VALIDATION_ERROR $nulls", "first or last")]
    [InlineData("/issues?$sort=rank,title,open,project,id", "400 LIMIT_EXCEEDED $sort", "MaxSortFields")]
    public async Task A_faulty_order_is_refused_with_its_cause(string path, string outcome, string words)
    {
        await using var api = await TestApi.StartAsync(SchemaWith(""));

        var reply = await api.SendAsync($"GET {path}");

        Assert.Equal(outcome, reply.Outcome);
        Assert.Contains(words, reply["error.message"]);
    }

    [Fact]
    public async Task A_cursor_belongs_to_its_paths_and_its_place_for_missing_values()
    {
        await using var api = await TestApi.StartAsync(SchemaWith(""));
        await FillAsync(api, new Random(1));
        var cursor = (await api.MustAsync("GET /issues?$sort=project.name&limit=1&cursor="))["nextCursor"];

        foreach (var order in new[] { "project.lead.name", "project.name&$nulls=last", "-project.name" })
        {
            Assert.Equal("400 VALIDATION_ERROR cursor", await api.OutcomeAsync($"GET /issues?$sort={order}&cursor={cursor}"));
        }
    }

    private static string SchemaWith(string indexes) => $$"""
        {"objects": {
          "person": {"plural": "people", "attributes": {"name": "text"} },
          "project": {"attributes": {"name": "text", "notes": "json", "lead": {"type": "ref", "object": "person"} } },
          "issue": {
            "indexes": [{{indexes}}],
            "attributes": {
              "title": "text", "rank": "number", "open": "boolean",
              "project": {"type": "ref", "object": "project", "validate": false}
            }
          }
        } }
        """;

    /// <returns>The issues as stored, each with the values of its paths beside its own.</returns>
    private static async Task<List<JsonObject>> FillAsync(TestApi api, Random random)
    {
        await api.CreateAsync("/people", """{"id": "ada", "name": "Ada"}""");
        await api.CreateAsync("/people", """{"id": "bob", "name": "Bob"}""");
        var projects = new Dictionary<string, (string? Name, string? Lead)>
        {
            ["p0"] = ($"{Long}b", "Ada"),
            ["p1"] = ($"{Long}a", "Bob"),
            ["p2"] = ("Alpha", null),
            ["p3"] = (null, "Ada"),
        };
        foreach (var (id, (name, lead)) in projects)
        {
            await api.CreateAsync(
                "/projects", new JsonObject { ["id"] = id, ["name"] = name, ["lead"] = lead?.ToLowerInvariant() }.ToJsonString());
        }

        var issues = new List<JsonObject>();
        string?[] refs = [null, "gone", .. projects.Keys];
        for (var number = 0; number < 30; number++)
        {
            var project = refs[number % refs.Length];
            var input = new JsonObject
            {
                ["id"] = $"i{number * 7 % 30}",
                ["title"] = random.GetItems([null, "", "a", $"{Long}a", $"{Long}b"], 1)[0],
                ["rank"] = random.GetItems<int?>([null, -1, 1, 2], 1)[0],
                ["open"] = random.GetItems<bool?>([null, true, false], 1)[0],
                ["project"] = project,
            };
            var issue = JsonNode.Parse((await api.MustAsync("POST /issues", input.ToJsonString())).Text)!.AsObject();
            var target = projects.GetValueOrDefault(project ?? "");
            (issue["project.name"], issue["project.lead.name"]) = (target.Name, target.Lead);
            issues.Add(issue);
        }

        return issues;
    }

    private static Comparer<JsonObject> OrderOf(List<string> keys, string? nulls) => Comparer<JsonObject>.Create((x, y) =>
        keys.Concat(["-createdAt", "-id"]).Select(key =>
        {
            var (left, right) = (x[key.TrimStart('-')]?.ToString(), y[key.TrimStart('-')]?.ToString());
            var order = string.CompareOrdinal(left, right);
            return nulls is not null && (left is null || right is null) ? (nulls == "first" ? order : -order)
                : key[0] == '-' ? -order
                : order;
        }).FirstOrDefault(order => order != 0));

    private static async Task<TestApi> StartWithManyAsync()
    {
        var api = await TestApi.StartAsync(
            SchemaWith("""["rank", "-title"]"""), new() { Settings = { ["Relate:Limits:MaxScannedRows"] = "200" } });
        var creates = Enumerable.Range(0, 400).Select(number => $$"""
            {"op": "create", "object": "issue", "attributes": {"title": "t{{number}}", "rank": {{number / 4}} } }
            """);
        await api.MustAsync("POST /batch", $$"""{"operations": [{{string.Join(',', creates)}}]}""");
        return api;
    }

    private static (int Calls, int Rows) CostOf(ApiReply reply)
    {
        var parts = reply.Headers["Server-Timing"].Split('"');
        return (int.Parse(parts[1], CultureInfo.InvariantCulture), int.Parse(parts[3], CultureInfo.InvariantCulture));
    }
}
