namespace Relate.Http.Tests.Access;

public sealed class CallerAttributeTests(LocalIssuer issuer) : IClassFixture<LocalIssuer>
{
    private const string Schema = """
        {
          "objects": {"deal": {"attributes": {"region": {"type": "select", "options": ["north", "south"]}}}},
          "access": {"roles": {
            "local": [{"allow": "deal.*", "where": {"region": "$caller.attributes.region"}}],
            "abroad": [{"allow": "deal.read", "where": {"$not": {"region": "$caller.attributes.region"}}}]}}
        }
        """;

    [Theory]
    [InlineData("local", "north", "south")]
    [InlineData("abroad", "none,south", "none,north")]
    public async Task A_filter_follows_the_users_attribute_and_reaches_nothing_without_it(string role, string north, string south)
    {
        await using var api = await TestApi.StartAsync(Schema, new() { Open = false, Settings = new(issuer.Settings()) });
        var (admin, objectId) = (await api.WithKeyAsync("admin"), Guid.NewGuid());
        await admin.MustAsync(
            "POST /deals/import", """[{"id": "north", "region": "north"}, {"id": "south", "region": "south"}, {"id": "none"}]""");
        await admin.MustAsync("POST /admin/users", $$"""{"entraObjectId": "{{objectId}}", "roles": ["{{role}}"]}""");
        var user = api.As(issuer.Token(objectId));
        var token = (await user.MustAsync("GET /sync"))["next"];

        Assert.Empty(await user.WalkAsync("/deals"));
        Assert.Empty(await (await api.WithKeyAsync(role)).WalkAsync("/deals"));
        Assert.Equal(north, await SeenUnderAsync("""{"region": "north"}"""));
        Assert.Equal("410 SYNC_EXPIRED", await user.OutcomeAsync($"GET /sync?since={token}"));
        Assert.Equal(south, await SeenUnderAsync("""{"region": "south"}"""));
        Assert.Equal("403 FORBIDDEN", await user.OutcomeAsync("POST /deals", """{"region": "north"}"""));
        Assert.Equal("", await SeenUnderAsync("""{"team": "south"}"""));
        Assert.Equal("", await SeenUnderAsync("null"));

        async Task<string> SeenUnderAsync(string attributes)
        {
            await admin.MustAsync($"PATCH /admin/users/{await user.IdAsync()}", $$"""{"attributes": {{attributes}} }""");
            return string.Join(',', (await user.WalkAsync("/deals")).Order());
        }
    }
}
