using Relate.Engine;
using Relate.Storage;
using Relate.Workspaces;

namespace Relate.Tests.Workspaces;

public sealed class RemovalTests
{
    private const string Schema = """{"objects": {"note": {"attributes": {"file": "blob"}}}}""";

    [Theory]
    [InlineData(true, true)]
    [InlineData(false, true)]
    [InlineData(false, false)]
    public async Task A_removal_that_stalls_at_any_step_spares_the_next_workspace_of_the_name(bool wasUsed, bool nextIsUsed)
    {
        for (var step = 1; ; step++)
        {
            await using var app = await TestApp.StartAsync(Schema);
            var first = await CreateAsync(app);
            await (wasUsed ? FillAsync(first) : Task.CompletedTask);
            var table = new InterceptedTable(app.Store);
            await using var slow = app.Another(configure: table.AddTo);
            var removal = await MarkAsync(slow);
            var (stallAt, next, hash) = (table.Calls + step, default(RelateDatabase), default(string));
            table.OnCall = async call =>
            {
                if (call.Number == stallAt)
                {
                    await (await MarkAsync(app)).RunAsync(default);
                    next = await CreateAsync(app);
                    hash = nextIsUsed ? await FillAsync(next) : null;
                }

                return TableFault.None;
            };

            await removal.RunAsync(default);
            if (next is null)
            {
                Assert.InRange(step, 6, 100);
                return;
            }

            hash ??= await FillAsync(next);
            await using var witness = app.Another();
            var second = new RelateDatabase(witness.Engine.Open(Caller.Trusted, "acme"));
            Assert.Equal(["default", "acme"], await witness.Engine.ListWorkspacesAsync(default));
            Assert.Equal(1, await second.Set("note").CountAsync());
            await using var file = await second.OpenBlobAsync(hash);
            Assert.Equal('x', file.Content.ReadByte());
        }
    }

    [Fact]
    public async Task A_creation_that_stalls_at_any_step_and_resumes_during_a_removal_leaves_nothing_to_the_next_workspace()
    {
        await using var app = await TestApp.StartAsync(Schema);
        var (creating, removing) = (new InterceptedTable(app.Store), new InterceptedTable(app.Store));
        await using var creator = app.Another(configure: creating.AddTo);
        await using var remover = app.Another(configure: removing.AddTo);
        await CreateAsync(app);
        var (stallAt, resumeAt) = (1, 1);
        while (true)
        {
            await (await MarkAsync(app)).RunAsync(default);
            var (stalled, resume, calls) = (new TaskCompletionSource(), new TaskCompletionSource(), 0);
            creating.OnCall = async call =>
            {
                // Counted from the first call after the name has been taken.
                if ((calls > 0 || call.Key == RowKeys.Removed) && ++calls == stallAt)
                {
                    stalled.SetResult();
                    await resume.Task;
                }

                return TableFault.None;
            };
            var creation = UnlessRemovedAsync(async () =>
            {
                var created = await CreateAsync(creator);
                creating.OnCall = _ => new(TableFault.None);
                await FillAsync(created);
            });
            if (await Task.WhenAny(stalled.Task, creation) == creation)
            {
                Assert.InRange(stallAt, 4, 100);
                return;
            }

            var resumeCall = removing.Calls + resumeAt;
            removing.OnCall = async call =>
            {
                await (call.Number == resumeCall && resume.TrySetResult() ? creation : Task.CompletedTask);
                return TableFault.None;
            };
            await (await MarkAsync(remover)).RunAsync(default);
            var outlastedRemoval = resume.TrySetResult();
            await creation;
            (stallAt, resumeAt) = outlastedRemoval ? (stallAt + 1, 1) : (stallAt, resumeAt + 1);

            Assert.Equal(0, await (await CreateAsync(app)).Set("note").CountAsync());
        }
    }

    [Fact]
    public async Task What_a_stalled_creation_sets_up_does_not_reach_the_next_workspace_of_the_name()
    {
        await using var app = await TestApp.StartAsync(Schema);
        await using var slow = app.Another();
        var creation = await slow.WriteAsync(work => WorkspaceLifecycle.ListAsync(slow.Engine, work, "acme"));
        var next = default(RelateDatabase);

        await Assert.ThrowsAsync<AccessEntryNotFoundException>(async () => await creation.OpenAsync(async work =>
        {
            await work.Writer.CreateAsync(slow.Input("note", "{}"));
            await (await MarkAsync(app)).RunAsync(default);
            next = await CreateAsync(app);
        }));

        Assert.Equal(0, await next!.Set("note").CountAsync());
    }

    [Fact]
    public async Task A_workspace_is_removed_while_another_instance_keeps_writing_to_it()
    {
        await using var app = await TestApp.StartAsync(Schema);
        var notes = (await CreateAsync(app)).Set("note");
        var table = new InterceptedTable(app.Store);
        await using var remover = app.Another(configure: table.AddTo);
        var removal = await MarkAsync(remover);
        table.OnCall = async _ =>
        {
            await Task.Yield();
            return TableFault.None;
        };
        await notes.CreateAsync(new());
        var writers = Enumerable.Range(0, 4).Select(_ => Assert.ThrowsAsync<AccessEntryNotFoundException>(async () =>
        {
            while (true)
            {
                await Task.Run(() => notes.CreateAsync(new()));
            }
        }));

        await Task.WhenAll([.. writers, removal.RunAsync(default)]);

        Assert.Equal(0, await (await CreateAsync(app)).Set("note").CountAsync());
    }

    private static async Task UnlessRemovedAsync(Func<Task> use)
    {
        try
        {
            await use();
        }
        catch (AccessEntryNotFoundException)
        {
            // The removal came first.
        }
    }

    private static async Task<RelateDatabase> CreateAsync(TestApp app) =>
        new(await WorkspaceLifecycle.CreateAsync(app.Engine, "acme", default));

    private static Task<WorkspaceRemoval> MarkAsync(TestApp app) =>
        app.WriteAsync(work => WorkspaceLifecycle.MarkRemovingAsync(app.Engine, work, "acme"));

    private static async Task<string> FillAsync(RelateDatabase workspace)
    {
        var blob = await workspace.UploadBlobAsync(new MemoryStream("x"u8.ToArray()), "text/plain");
        await workspace.Set("note").CreateAsync(new() { ["file"] = blob.Hash });
        return blob.Hash;
    }
}
