namespace Relate.Http.Tests.Relations;

public sealed class FamilyRoleTests : IAsyncLifetime
{
    private const string Schema = """
        {
          "objects": {
            "vehicle": {
              "ownedBy": "keeper", "uniqueBy": "plate",
              "attributes": {
                "plate": "text", "keeper": "text", "cost": "number", "rating": { "type": "number", "readOnly": true }
              }
            },
            "car": { "extends": "vehicle" }
          },
          "access": { "roles": { "member": { "permissions": ["vehicle.*:own"], "hidden": ["vehicle.cost"] } } }
        }
        """;

    private TestApi api = null!;
    private ApiClient member = null!;

    public async ValueTask InitializeAsync()
    {
        api = await TestApi.StartAsync(Schema, new() { Open = false });
        member = await api.WithKeyAsync("member");
        await member.CreateAsync("/cars", """{"id": "c", "plate": "P"}""");
        await (await api.WithKeyAsync("admin")).MustAsync("PATCH /cars/c", """{"cost": 9}""");
    }

    public ValueTask DisposeAsync() => api.DisposeAsync();

    [Theory]
    [InlineData("""{"plate": "P", "keeper": "another"}""", "403 FORBIDDEN keeper")]
    [InlineData("""{"plate": "P", "cost": 1}""", "403 FORBIDDEN cost")]
    [InlineData("""{"plate": "P", "rating": 5}""", "400 VALIDATION_ERROR rating")]
    [InlineData("""{"plate": "P"}""", "200")]
    public async Task A_childs_field_policies_hold_by_whichever_route_it_is_written(string json, string outcome)
    {
        Assert.Equal(outcome, await member.OutcomeAsync("PATCH /cars/c", json));
        Assert.Equal(outcome, await member.OutcomeAsync("PATCH /vehicles/c", json));
        Assert.Equal(outcome, await member.OutcomeAsync("PUT /vehicles", json));
    }

    [Theory]
    [InlineData("/cars")]
    [InlineData("/vehicles")]
    public async Task A_role_on_the_parent_gives_a_child_to_its_owner_alone_and_hides_the_same_fields(string path)
    {
        var stranger = await api.WithKeyAsync("member");

        Assert.Equal(["c"], await member.WalkAsync(path));
        Assert.Equal([null], await member.WalkAsync(path, "cost"));
        Assert.Empty(await stranger.WalkAsync(path));
    }
}
