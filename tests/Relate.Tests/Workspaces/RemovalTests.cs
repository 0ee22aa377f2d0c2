using Relate.Access;
using Relate.Workspaces;

namespace Relate.Tests.Workspaces;

public sealed class RemovalTests
{
    private const string Schema = """{"objects": {"note": {"attributes": {"file": "blob"}}}}""";

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task A_removal_that_stalls_at_any_step_spares_the_next_workspace_of_the_name(bool wasUsed)
    {
        for (var step = 1; ; step++)
        {
            await using var app = await TestApp.StartAsync(Schema);
            var first = await CreateAsync(app);
            await (wasUsed ? FillAsync(first) : Task.CompletedTask);
            var table = new InterceptedTable(app.Store);
            await using var slow = app.Another(configure: table.AddTo);
            var removal = await MarkAsync(slow);
            var (stallAt, hash) = (table.Calls + step, default(string));
            table.OnCall = async call =>
            {
                if (call.Number == stallAt)
                {
                    await (await MarkAsync(app)).RunAsync(default);
                    hash = await FillAsync(await CreateAsync(app));
                }

                return TableFault.None;
            };

            await removal.RunAsync(default);
            if (hash is null)
            {
                Assert.InRange(step, 6, 100);
                return;
            }

            await using var witness = app.Another();
            var second = new RelateDatabase(witness.Engine.Open(Caller.Trusted, "acme"));
            Assert.Equal(["default", "acme"], await witness.Engine.ListWorkspacesAsync(default));
            Assert.Equal(1, await second.Set("note").CountAsync());
            await using var file = await second.OpenBlobAsync(hash);
            Assert.Equal('x', file.Content.ReadByte());
        }
    }

    private static async Task<RelateDatabase> CreateAsync(TestApp app) =>
        new(await WorkspaceLifecycle.CreateAsync(app.Engine, "acme", default));

    private static Task<WorkspaceRemoval> MarkAsync(TestApp app) =>
        app.WriteAsync(work => WorkspaceLifecycle.MarkRemovingAsync(work, "acme"));

    private static async Task<string> FillAsync(RelateDatabase workspace)
    {
        var blob = await workspace.UploadBlobAsync(new MemoryStream("x"u8.ToArray()), "text/plain");
        await workspace.Set("note").CreateAsync(new() { ["file"] = blob.Hash });
        return blob.Hash;
    }
}
