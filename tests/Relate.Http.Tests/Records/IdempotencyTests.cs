using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Time.Testing;
using Relate.Engine;
using Relate.Idempotency;

namespace Relate.Http.Tests.Records;

public sealed class IdempotencyTests : IAsyncLifetime
{
    private const string Schema = """{"objects": {"note": {"attributes": {"text": "text"}}}}""";

    private readonly FakeTimeProvider time = new();
    private TestApi api = null!;

    private ApiClient Keyed => api.With("Idempotency-Key", "k-1");

    public async ValueTask InitializeAsync() =>
        api = await TestApi.StartAsync(
            Schema, new() { Configure = builder => builder.Services.AddSingleton<TimeProvider>(time) });

    [Fact]
    public async Task Racing_repeats_on_two_instances_write_once_and_all_get_the_first_reply()
    {
        await using var second = await TestApi.StartAsync(
            Schema, new() { Store = api.Store, Configure = builder => builder.Services.AddSingleton<TimeProvider>(time) });

        var replies = await Task.WhenAll(Enumerable.Range(0, 10).Select(number =>
            (number % 2 == 0 ? api : second).With("Idempotency-Key", "k-1").SendAsync("POST /notes", "{}")));

        Assert.Single(replies.DistinctBy(reply => (reply.Status, reply.Text, reply.Headers["ETag"], reply.Headers["Location"])));
        Assert.Equal(9, replies.Count(reply => reply.Headers.ContainsKey("Idempotent-Replayed")));
        Assert.Single(await api.WalkAsync("/notes"));
    }

    [Fact]
    public async Task A_repeated_delete_succeeds_again_and_another_request_under_its_key_is_refused()
    {
        var id = await api.CreateAsync("/notes");
        await Keyed.MustAsync($"DELETE /notes/{id}");

        Assert.Equal("204", (await Keyed.SendAsync($"DELETE /notes/{id}")).Outcome);
        Assert.Equal("422 IDEMPOTENCY_KEY_REUSED", (await Keyed.SendAsync("POST /notes", "{}")).Outcome);
    }

    [Fact]
    public async Task A_refused_write_does_not_use_up_its_key()
    {
        Assert.Equal(400, (await Keyed.SendAsync("POST /notes", """{"text": 1}""")).Status);
        Assert.Equal(201, (await Keyed.SendAsync("POST /notes", """{"text": "1"}""")).Status);
    }

    [Fact]
    public async Task A_reply_larger_than_a_row_is_replayed_whole_for_a_day_and_then_forgotten()
    {
        var text = string.Concat(Enumerable.Repeat("é\\\"", 50_000));
        var create = $$"""{"op": "create", "object": "note", "attributes": {"text": "{{text}}"} }""";
        var batch = $$"""{"operations": [{{create}}, {{create}}, {{create}}]}""";
        var first = await Keyed.MustAsync("POST /batch", batch);

        time.Advance(TimeSpan.FromHours(23.9));
        Assert.Equal(first.Text, (await Keyed.MustAsync("POST /batch", batch)).Text);

        time.Advance(TimeSpan.FromHours(0.2));
        Assert.Equal(201, (await Keyed.SendAsync("POST /notes", "{}")).Status);

        time.Advance(TimeSpan.FromHours(25));
        var session = api.Engine.Open(Caller.Trusted);
        Assert.False(await session.WriteAsync(IdempotentReplies.DeleteExpiredAsync, default));
        Assert.Equal(0, await session.ReadAsync(work => ValueTask.FromResult(work.Transaction.Count("_reply")), default));
    }

    public ValueTask DisposeAsync() => api.DisposeAsync();
}
