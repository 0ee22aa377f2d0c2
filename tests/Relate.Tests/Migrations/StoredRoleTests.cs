using Relate.Users;
using static Relate.Tests.Migrations.Deployments;

namespace Relate.Tests.Migrations;

/// <summary>A role that was made at run time follows a migration, or stops it. It is never left allowing nothing.</summary>
public sealed class StoredRoleTests : IAsyncLifetime
{
    private const string Lead = "'lead': { 'ownedBy': 'by', 'attributes': { 'by': 'text', 'stage': 'text', 'pay': 'number' } }";
    private const string Deal = "'deal': { 'attributes': { 'stage': 'text' } }";
    private const string Merge = "{'op':'renameObject','object':'deal','to':'lead'}";

    private TestApp app = null!;

    public async ValueTask InitializeAsync() => app = await TestApp.StartAsync(SchemaOf($"{Lead}, {Deal}"));

    public ValueTask DisposeAsync() => app.DisposeAsync();

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task It_follows_a_renamed_object_field_and_value(bool hasRecords)
    {
        await app.AddAsync("lead", hasRecords ? ["{'stage':'new'}"] : []);
        await PutAsync("""
            {'permissions':['lead.update:own','lead.export',{'allow':'deal.read','where':{'stage':'new'}},
            {'allow':'lead.read','where':{'stage':{'in':['new','$caller.attributes.stage']}}}],'hidden':['lead.stage']}
            """);

        var role = await MigrateAsync($"{Lead.Replace("lead", "client").Replace("stage", "state")}, {Deal}", """
            {'op':'renameObject','object':'lead','to':'client'},
            {'op':'rename','object':'client','field':'stage','to':'state'},
            {'op':'convert','object':'client','field':'state','map':{'new':'open'},'otherwise':'other'}
            """);

        Assert.Equal(
            "{'permissions':['client.update:own','lead.export',{'allow':'deal.read','where':{'stage':'new'}},"
            + "{'allow':'client.read','where':{'state':{'in':['open','$caller.attributes.stage']}}}],'hidden':['client.state']}",
            role);
    }

    [Fact]
    public async Task A_wildcard_keeps_the_applications_own_permissions_that_it_covered()
    {
        await PutAsync("{'permissions':['lead.*']}");

        var role = await MigrateAsync(
            $"{Lead.Replace("lead", "client")}, {Deal}", "{'op':'renameObject','object':'lead','to':'client'}");

        Assert.Equal("{'permissions':['client.*','lead.*']}", role);
    }

    [Fact]
    public async Task It_forgets_what_the_schema_loses_and_goes_on_hiding_a_field_that_is_only_emptied()
    {
        await app.AddAsync("deal", "{}");
        await PutAsync("{'permissions':['deal.*','lead.read'],'hidden':['deal.stage','lead.pay','lead.stage']}");

        var role = await MigrateAsync(Lead.Replace(", 'pay': 'number'", ""), """
            {'op':'dropObject','object':'deal'},
            {'op':'drop','object':'lead','field':'pay'}, {'op':'drop','object':'lead','field':'stage'}
            """);

        Assert.Equal("{'permissions':['lead.read'],'hidden':['lead.stage']}", role);
    }

    [Fact]
    public async Task A_merge_never_widens_it()
    {
        await app.AddAsync("lead", "{}");
        await PutAsync("{'permissions':['deal.read']}");

        var error = await Assert.ThrowsAsync<InvalidSchemaException>(() => MigrateAsync(Lead, Merge));
        await PutAsync("{'permissions':['deal.read','lead.read']}");

        Assert.Contains("would also reach the records that lead has", error.Message);
        Assert.Equal("{'permissions':['lead.read']}", await MigrateAsync(Lead, Merge));
    }

    [Fact]
    public async Task A_filter_on_a_dropped_field_stops_the_migration()
    {
        await app.AddAsync("deal", "{'stage':'new'}");
        await PutAsync("{'permissions':[{'allow':'deal.read','where':{'stage':'new'}}]}");

        var error = await Assert.ThrowsAsync<InvalidSchemaException>(
            () => MigrateAsync($"{Lead}, 'deal': {{ 'attributes': {{}} }}", "{'op':'drop','object':'deal','field':'stage'}"));

        Assert.All(["seller", "PUT /admin/roles", "stage"], part => Assert.Contains(part, error.Message));
    }

    private static string SchemaOf(string objects) =>
        Quoted($"{{ 'objects': {{ {objects} }}, 'access': {{ 'permissions': ['lead.export'] }} }}");

    private async Task PutAsync(string role) =>
        await app.WriteAsync(async work => await new RoleStore(work).PutAsync("seller", TestApp.Json(Quoted(role))));

    /// <returns>The role's definition afterwards.</returns>
    private async Task<string> MigrateAsync(string objects, string steps)
    {
        await using var next = app.Another(SchemaOf(objects), relate => relate.AddSteps(steps));
        await next.MigrateAsync();
        var role = await next.ReadAsync(work => new RoleStore(work).GetAsync("seller"));
        Assert.Null(role.Fault);
        Assert.Empty(await next.FaultsAsync());
        return role.Definition.GetRawText().Replace('"', '\'');
    }
}
