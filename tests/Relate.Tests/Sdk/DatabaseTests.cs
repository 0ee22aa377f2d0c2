namespace Relate.Tests.Sdk;

public sealed class DatabaseTests : SdkTest
{
    [Fact]
    public async Task Workspaces_share_neither_records_nor_unique_values()
    {
        var ada = await PersonAsync("ada");
        var acme = await Db.CreateWorkspaceAsync("acme");

        await acme.Set<Person>().CreateAsync(new() { Email = ada.Email });

        Assert.Equal(("default", "acme"), (Db.WorkspaceName, acme.WorkspaceName));
        Assert.Null(await acme.Set<Person>().FindAsync(ada.Id));
    }

    [Fact]
    public async Task A_workspace_is_made_once_and_opened_only_if_it_exists()
    {
        await Db.CreateWorkspaceAsync("acme");

        await Assert.ThrowsAsync<DuplicateRecordException>(() => Db.CreateWorkspaceAsync("acme"));
        await Assert.ThrowsAsync<RecordValidationException>(() => Db.CreateWorkspaceAsync("../acme"));
        await Assert.ThrowsAnyAsync<NotFoundException>(() => Db.OpenWorkspaceAsync("acne"));
    }

    [Fact]
    public async Task Migrating_builds_a_new_constraint_once_the_data_allows_it()
    {
        var (first, second) = (await ItemAsync(), await ItemAsync());
        var grown = new SchemaBuilder().Object<Person>().Object<Deal>().Object<Item>().Object<Sale>()
            .Section("objects", """{ "item": { "uniqueBy": "name" } }""");
        await using var app = App.Another(grown.ToJson());
        var db = DbOf(app);

        Assert.Contains(first.Id, (await Assert.ThrowsAsync<InvalidSchemaException>(() => db.MigrateAsync())).Message);

        await db.Set<Item>().DeleteAsync(second);
        await db.MigrateAsync();

        var result = await db.VerifyAsync();
        Assert.Equal((1, 0), ((int)result.Records, (int)result.FaultCount));
        await Assert.ThrowsAsync<DuplicateRecordException>(() => db.Set<Item>().CreateAsync(new("Lamp", 1, 1)));
    }
}
