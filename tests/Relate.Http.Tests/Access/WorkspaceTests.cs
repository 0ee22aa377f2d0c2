using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Time.Testing;
using Relate.Model;
using Relate.Storage;
using Relate.Users;
using Relate.Workspaces;

namespace Relate.Http.Tests.Access;

public sealed class WorkspaceTests
{
    private const string Schema = """{"objects": {"note": {"attributes": {"text": "text"}}}}""";
    private const string Acme = """{"name": "acme"}""";

    [Theory]
    [InlineData("GET /notes?$misspelt=1", null)]
    [InlineData("GET /sync?limit=0", null)]
    [InlineData("POST /notes", "{}")]
    public async Task A_faulty_request_does_not_tell_a_stranger_which_workspaces_exist(string request, string? body)
    {
        await using var api = await TestApi.StartAsync(
            Schema, new() { Open = false, Settings = { ["Relate:Limits:MaxRequestBytes"] = "1024" } });
        var admin = await api.WithKeyAsync("admin");
        await admin.MustAsync("POST /admin/workspaces", Acme);
        var stranger = api.As(KeySecret.Generate().Text);
        body = body?.PadRight(2048);

        Assert.Equal("401 UNAUTHORIZED", await stranger.In("acme").OutcomeAsync(request, body));
        Assert.Equal("401 UNAUTHORIZED", await stranger.In("nowhere").OutcomeAsync(request, body));
        Assert.Equal(body is null ? 400 : 413, (await admin.SendAsync(request, body)).Status);
    }

    [Fact]
    public async Task A_removal_that_runs_out_of_time_shuts_everyone_out_and_is_finished_by_the_next_call()
    {
        await using var store = await TestStore.CreateAsync(StoreKind.Embedded);
        var (table, time) = (new InterceptedTable(store), new FakeTimeProvider(DateTimeOffset.UtcNow));
        await using var api = await TestApi.StartAsync(Schema, new()
        {
            Open = false,
            Store = store,
            Configure = relate =>
            {
                table.AddTo(relate);
                relate.Services.AddSingleton<TimeProvider>(time);
            },
        });
        var admin = await api.WithKeyAsync("admin");
        var tenant = api.As((await admin.MustAsync("POST /admin/workspaces", Acme))["adminKey"]!).In("acme");
        await tenant.MustAsync("POST /notes/import", $"[{string.Join(',', Enumerable.Repeat("""{"text": "x"}""", 80))}]");
        table.OnCall = call =>
        {
            time.Advance(TimeSpan.FromSeconds(call is { Key: RowKeys.Removed, Writes: not null } ? 21 : 0));
            return new(TableFault.None);
        };

        var first = await admin.MustAsync("DELETE /admin/workspaces/acme");
        table.OnCall = _ => new(TableFault.None);

        Assert.Equal((202, "false"), (first.Status, first["success"]));
        Assert.Equal(["removing"], await admin.WalkAsync("/admin/workspaces", "status"));
        Assert.Equal("401 UNAUTHORIZED", await tenant.OutcomeAsync("GET /notes"));
        Assert.Equal(409, (await admin.SendAsync("POST /admin/workspaces", Acme)).Status);
        Assert.Equal("200", await admin.OutcomeAsync("DELETE /admin/workspaces/acme"));
        Assert.Equal([RowKeys.Head, RowKeys.Removed], (await api.RowsAsync("acme")).Keys.ToHashSet());
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_repeat_finishes_a_creation_that_was_cut_short_and_gives_its_key_once(bool wasNameUsedBefore)
    {
        await using var store = await TestStore.CreateAsync(StoreKind.Embedded);
        var table = new InterceptedTable(store);
        await using var api = await TestApi.StartAsync(Schema, new() { Open = false, Store = store, Configure = table.AddTo });
        var admin = await api.WithKeyAsync("admin");
        if (wasNameUsedBefore)
        {
            await admin.MustAsync("POST /admin/workspaces", Acme);
            await admin.MustAsync("DELETE /admin/workspaces/acme");
        }

        var creator = admin.With("Idempotency-Key", "create-acme");
        table.OnCall = call => new(call is { Partition: "acme", Writes: not null } ? TableFault.Throttled : TableFault.None);
        Assert.Equal("503 STORE_UNAVAILABLE", await creator.OutcomeAsync("POST /admin/workspaces", Acme));
        table.OnCall = _ => new(TableFault.None);

        var finished = await creator.MustAsync("POST /admin/workspaces", Acme);
        var repeated = await creator.MustAsync("POST /admin/workspaces", Acme);

        Assert.NotNull(finished["adminKey"]);
        Assert.Single(await api.As(finished["adminKey"]!).In("acme").WalkAsync("/admin/keys"));
        Assert.Equal((201, "acme", null), (repeated.Status, repeated["name"], repeated["adminKey"]));
    }

    [Fact]
    public async Task A_repeated_creation_gives_no_key_to_a_later_workspace_of_the_name()
    {
        var time = new FakeTimeProvider(DateTimeOffset.UtcNow);
        await using var api = await TestApi.StartAsync(
            Schema, new() { Configure = relate => relate.Services.AddSingleton<TimeProvider>(time) });
        var creator = api.With("Idempotency-Key", "create-acme");
        await creator.MustAsync("POST /admin/workspaces", Acme);
        await api.MustAsync("DELETE /admin/workspaces/acme");
        time.Advance(TimeSpan.FromMinutes(1));
        await WorkspaceLifecycle.CreateAsync(api.Engine, "acme", CancellationToken.None);

        var repeated = await creator.MustAsync("POST /admin/workspaces", Acme);

        Assert.Null(repeated["adminKey"]);
        Assert.Empty(await api.In("acme").WalkAsync("/admin/keys"));
    }

    [Fact]
    public async Task What_was_written_behind_a_removal_does_not_pass_to_the_next_workspace_of_the_name()
    {
        await using var api = await TestApi.StartAsync(Schema);
        await api.MustAsync("POST /admin/workspaces", Acme);
        await api.MustAsync("DELETE /admin/workspaces/acme");
        await new Ledger(api.Engine.Store, "acme").PutAsync("late!delivery", "failed");

        await api.MustAsync("POST /admin/workspaces", Acme);

        Assert.DoesNotContain("late!delivery", (await api.RowsAsync("acme")).Keys);
    }
}
