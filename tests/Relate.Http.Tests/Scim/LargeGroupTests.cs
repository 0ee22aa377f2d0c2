using System.Globalization;
using System.Text.Json;
using Relate.Engine;
using Relate.Model;
using Relate.Scim;
using Relate.Users;

namespace Relate.Http.Tests.Scim;

public sealed class LargeGroupTests
{
    private const int Size = 5000;

    [Fact]
    public async Task One_member_and_one_look_up_cost_the_same_among_five_thousand_as_among_five()
    {
        // With no cache, every row that a request needs shows in its cost.
        await using var api = await TestApi.StartAsync(
            ScimClient.Schema, new() { Settings = { ["Relate:Limits:MaxCacheBytes"] = "0" } });
        var scim = new ScimClient(api);
        var joiner = await scim.AddUserAsync("joiner", "'externalId':'j-1'");
        var members = await ProvisionAsync(api, 0, 5);
        var group = await scim.AddGroupAsync("Everyone", members);
        await api.MustAsync($"PUT /admin/groups/{group}/roles", """{"roles": ["editor"]}""");
        var small = await CostsAsync(scim, group, joiner);

        while (members.Count < Size)
        {
            var more = await ProvisionAsync(api, members.Count, Math.Min(1000, Size - members.Count));
            await scim.PatchAsync($"/Groups/{group}", $"{{'op':'add','path':'members','value':{ScimClient.Members(more)}}}");
            members.AddRange(more);
        }

        var large = await CostsAsync(scim, group, joiner);
        TestContext.Current.TestOutputHelper?.WriteLine($"Rows read: {string.Join(' ', small)}, then {string.Join(' ', large)}");
        Assert.All(small.Zip(large), cost => Assert.InRange(cost.Second, 1, cost.First));
        Assert.Equal(members.Order(StringComparer.Ordinal), await scim.MembersAsync(group));
        Assert.Equal(Size, await CountEditorsAsync(api));

        var passes = Enumerable.Repeat("{'op':'remove','path':'members[value sw \\'x\\']'}", 1000);
        Assert.Equal("400 tooMany", (await scim.TryPatchAsync($"/Groups/{group}", [.. passes])).Verdict());
    }

    [Theory]
    [InlineData("DELETE", null)]
    [InlineData("PATCH", "{'Operations':[{'op':'replace','path':'members','value':[]}]}")]
    public async Task A_group_too_large_for_one_transaction_still_gains_a_role_and_can_be_emptied(string method, string? body)
    {
        await using var api = await TestApi.StartAsync(
            ScimClient.Schema, new() { Settings = { ["Relate:Limits:MaxTransactionRecords"] = "1520" } });
        var scim = new ScimClient(api);
        List<string> members = [.. await ProvisionAsync(api, 0, 260), .. await ProvisionAsync(api, 260, 260)];
        var group = await scim.AddGroupAsync("Many", members);

        await api.MustAsync($"PUT /admin/groups/{group}/roles", """{"roles": ["editor"]}""");
        Assert.Equal(members.Count, await CountEditorsAsync(api));

        await scim.MustAsync($"{method} /Groups/{group}", body);
        Assert.Equal(0, await CountEditorsAsync(api));
        Assert.Equal("0", (await scim.FindAsync("/Users", $"groups eq '{group}'"))["totalResults"]);
    }

    private static async Task<long> CountEditorsAsync(TestApi api) => await api.Engine.Open(Caller.Trusted).ReadAsync(
        work => work.UncheckedRows.CountAsync(new Query(User.Schema, Filter.Equal(User.RoleSetField, "editor member"))), default);

    private static async Task<List<int>> CostsAsync(ScimClient scim, string group, string user)
    {
        var path = $"/Groups/{group}";
        var add = $"{{'op':'add','path':'members','value':{ScimClient.Members(user)}}}";
        ApiReply[] replies =
        [
            await scim.PatchAsync(path, add),
            await scim.FindAsync("/Groups", $"id eq '{group}' and members eq '{user}'", "&excludedAttributes=members"),
            await scim.PatchAsync(path, add.Replace("'add'", "'remove'")),
            await scim.PatchAsync(path, add),
            await scim.PatchAsync(path, $"{{'op':'remove','path':'members[value eq \\'{user}\\']'}}"),
            await scim.FindAsync("/Users", "userName eq 'JOINER'"),
            await scim.FindAsync("/Users", "externalId eq 'j-1'"),
        ];
        Assert.All([replies[1], replies[5], replies[6]], found => Assert.Equal("1", found["totalResults"]));
        var rowsRead = replies.Select(reply => reply.Headers["Server-Timing"].Split('"')[3]);
        return [.. rowsRead.Select(rows => int.Parse(rows, CultureInfo.InvariantCulture))];
    }

    /// <summary>Makes users as a POST does, but in one transaction, to keep the test short.</summary>
    private static async Task<List<string>> ProvisionAsync(TestApi api, int first, int count) =>
        await api.Engine.Open(Caller.Trusted).WriteAsync(
            async work =>
            {
                var ids = new List<string>();
                foreach (var number in Enumerable.Range(first, count))
                {
                    var body = JsonSerializer.SerializeToElement(new { userName = $"user{number}", externalId = $"x{number}" });
                    ids.Add((await new ResourceWrite(ResourceType.Users, "POST", null, null, () => body).RunAsync(work))!.Id);
                }

                return ids;
            },
            default);
}
