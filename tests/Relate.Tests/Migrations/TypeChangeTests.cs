using Relate.Users;
using static Relate.Tests.Migrations.Deployments;

namespace Relate.Tests.Migrations;

public sealed class TypeChangeTests
{
    private const string Folded = "{ 'type': 'text', 'compare': 'folded' }";

    [Theory]
    [InlineData("2024-03-05T00:00Z", "", "2024-03-05")]
    [InlineData("2024-03-05T23:30Z", ",'timeZone':'Pacific/Auckland'", "2024-03-06")]
    [InlineData("2024-03-05T23:30Z", ",'timeZone':'UTC'", "2024-03-05")]
    public async Task A_date_becomes_a_day(string date, string options, string day)
    {
        await using var app = await StartAsync("'date'", $"'{date}'");
        await using var next = app.Next(Holding("'day'"), Convert("day", options));

        await next.MigrateAsync();

        Assert.Equal([$"{{'id':'r0','v':'{day}'}}"], await next.DumpAsync("t"));
    }

    [Fact]
    public async Task A_time_is_not_dropped_until_a_zone_says_which_day_it_is()
    {
        await using var app = await StartAsync("'date'", "'2024-03-05T23:30Z'");
        await using var next = app.Next(Holding("'day'"), Convert("day"));

        Assert.Contains("timeZone", await RefusalAsync(next));
    }

    [Fact]
    public async Task Ids_and_verified_addresses_become_users()
    {
        await using var app = await StartAsync("'text'", "'ADA@example.com'", "''", "'bob@example.com'");
        var ada = await UserAsync(app, "ada@example.com", isVerified: true);
        await UserAsync(app, "bob@example.com", isVerified: false);
        await app.AddAsync("t", $"{{'id':'r3','v':'{ada}'}}");
        await using var strict = app.Next(Holding("'user'"), Convert("user"));
        await using var mapped = app.Next(Holding("'user'"), Convert("user", ",'otherwise':'nobody'"));
        await using var next = app.Next(Holding("'user'"), Convert("user", ",'otherwise':null"));

        Assert.Contains("r2", await RefusalAsync(strict));
        Assert.Contains("no such user", await RefusalAsync(mapped));
        await next.MigrateAsync();

        Assert.Equal(
            [$"{{'id':'r0','v':'{ada}'}}", "{'id':'r1'}", "{'id':'r2'}", $"{{'id':'r3','v':'{ada}'}}"],
            await next.DumpAsync("t"));
        Assert.Empty(await next.FaultsAsync());
    }

    [Fact]
    public async Task Text_that_holds_only_ids_of_users_needs_no_step()
    {
        await using var app = await StartAsync("'text'", "'nobody'");
        await using var next = app.Another(Objects(Holding("'user'")));
        Assert.Contains("r0", await RefusalAsync(next));

        var ada = await UserAsync(app, "ada@example.com", isVerified: false);
        await app.UpdateAsync("t", "r0", Quoted($"{{'v':'{ada}'}}"));
        await next.MigrateAsync();

        Assert.Equal(1, await next.CountAsync("t", Quoted($"{{'v':'{ada}'}}")));
    }

    [Fact]
    public async Task An_owner_who_is_gone_stays_the_owner()
    {
        await using var app = await StartAsync("'text'", "'usr_gone'");
        await using var next = app.Next(Holding("'user'", "'ownedBy': 'v',"), Convert("user"));

        await next.MigrateAsync();

        Assert.Equal(["{'id':'r0','v':'usr_gone'}"], await next.DumpAsync("t"));
    }

    [Fact]
    public async Task A_blob_becomes_a_file_with_its_size_and_type()
    {
        await using var app = await TestApp.StartAsync(Objects("'t': { 'attributes': { 'v': 'blob', 'called': 'text' } }"));
        var hash = (await app.Database().UploadBlobAsync(new MemoryStream([1, 2, 3]), "image/png")).Hash;
        await app.AddAsync("t", $"{{'id':'a','v':'{hash}','called':'cat.png'}}", $"{{'id':'b','v':'{hash}'}}");
        await using var next = app.Next(
            Holding("'file'"), Convert("file", ",'nameFrom':'called'") + ",{'op':'drop','object':'t','field':'called'}");

        await next.MigrateAsync();

        Assert.Equal([File("a", "cat.png"), File("b", "v")], await next.DumpAsync("t"));
        Assert.Equal(2, await next.CountAsync("t", Quoted($"{{'v':'{hash}'}}")));
        Assert.Empty(await next.FaultsAsync());

        string File(string id, string name) =>
            $"{{'id':'{id}','v':{{'hash':'{hash}','name':'{name}','size':3,'contentType':'image/png'}}}}";
    }

    [Fact]
    public async Task A_blob_becomes_the_first_of_many_files()
    {
        await using var app = await StartAsync("'blob'");
        var hash = (await app.Database().UploadBlobAsync(new MemoryStream([1]), "image/png")).Hash;
        await app.AddAsync("t", $"{{'id':'a','v':'{hash}'}}");
        await using var next = app.Next(Holding("{ 'type': 'file', 'many': true }"), Convert("file", ",'many':true"));

        await next.MigrateAsync();

        Assert.Equal(
            [$"{{'id':'a','v':[{{'hash':'{hash}','name':'v','size':1,'contentType':'image/png'}}]}}"], await next.DumpAsync("t"));
        Assert.Empty(await next.FaultsAsync());
    }

    [Fact]
    public async Task Json_that_only_looks_like_a_file_does_not_become_one()
    {
        await using var app = await StartAsync("'json'", $"{{'hash':'{new string('a', 64)}','name':'a'}}");
        await using var plain = app.Another(Objects(Holding("'file'")));
        await using var converting = app.Next(Holding("'file'"), Convert("file"));

        Assert.Contains("r0", await RefusalAsync(plain));
        Assert.Contains("no such blob", await RefusalAsync(converting));
    }

    [Fact]
    public async Task Collisions_are_reported_before_a_unique_key_is_folded()
    {
        const string Unique = "'uniqueBy': 'v',";
        await using var app = await TestApp.StartAsync(Objects(Holding("'text'", Unique)));
        await app.AddAsync("t", "{'id':'a','v':'Émile'}", "{'id':'b','v':'emile'}", "{'id':'c','v':'Eve'}");
        await using var next = app.Another(Objects(Holding(Folded, Unique)));
        await using var stepped = app.Next(Holding(Folded, Unique), Convert("text"));

        Assert.Contains("same v: a and b.", (await Assert.ThrowsAsync<InvalidSchemaException>(next.PlanAsync)).Message);
        Assert.Contains("same v: a and b.", await RefusalAsync(next));
        Assert.Contains("same v as a", await RefusalAsync(stepped));
        await app.DeleteAsync("t", "b");
        await next.MigrateAsync();

        await Assert.ThrowsAsync<DuplicateRecordException>(() => next.AddAsync("t", "{'v':'EMILE'}"));
        await Assert.ThrowsAsync<DuplicateRecordException>(() => app.AddAsync("t", "{'v':'eve'}"));
        Assert.Empty(await next.FaultsAsync());
    }

    private static string Holding(string type, string keys = "") => $"'t': {{ {keys} 'attributes': {{ 'v': {type} }} }}";

    private static string Convert(string type, string options = "") =>
        $"{{'op':'convert','object':'t','field':'v','to':'{type}'{options}}}";

    private static async Task<TestApp> StartAsync(string type, params string[] values)
    {
        var app = await TestApp.StartAsync(Objects(Holding(type)));
        await app.AddAsync("t", values.Select((value, number) => $"{{'id':'r{number}','v':{value}}}"));
        return app;
    }

    private static async Task<string> RefusalAsync(TestApp app) =>
        (await Assert.ThrowsAsync<InvalidSchemaException>(() => app.MigrateAsync())).Message;

    private static async Task<string> UserAsync(TestApp app, string email, bool isVerified) => (await app.WriteAsync(
        work => new UserStore(work).SignUpAsync(new UserProfile("Somebody", email) { IsEmailVerified = isVerified }))).Id;
}
