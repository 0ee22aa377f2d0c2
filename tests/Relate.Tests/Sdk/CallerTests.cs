using Relate.Users;

namespace Relate.Tests.Sdk;

public sealed class CallerTests : SdkTest
{
    protected override string SchemaJson => new SchemaBuilder()
        .Object<Memo>()
        .Section("access", """{ "roles": { "member": ["memo.*:own"] } }""")
        .ToJson();

    [Fact]
    public async Task A_database_that_acts_for_a_caller_reaches_only_their_records()
    {
        var (ada, eve) = (await MemberAsync(), await MemberAsync());

        var memo = await ada.Set<Memo>().CreateAsync(new() { Text = "Mine" });

        Assert.NotNull(memo.Author);
        Assert.Equal([memo], await ada.Set<Memo>().ToListAsync());
        Assert.Equal(0, await eve.Set<Memo>().CountAsync());
        await Assert.ThrowsAsync<RecordNotFoundException>(() => eve.TransactAsync(tx => tx.Set<Memo>().DeleteAsync(memo)));
        await Assert.ThrowsAsync<ForbiddenException>(() => ada.OpenWorkspaceAsync("default"));
        await Assert.ThrowsAsync<ForbiddenException>(() => ada.CreateWorkspaceAsync("mine"));
        await Assert.ThrowsAsync<ForbiddenException>(() => ada.MigrateAsync());
        await Assert.ThrowsAsync<ForbiddenException>(() => ada.VerifyAsync());
    }

    [Fact]
    public async Task An_update_from_a_callers_copy_keeps_what_was_hidden_from_them()
    {
        var ada = await MemberAsync();
        var id = (await ada.Set<Memo>().CreateAsync(new() { Pin = "1234" })).Id;
        await Db.Set<Memo>().UpdateAsync(id, memo => memo with { Score = 7, Flag = "spam" });

        var seen = await ada.Set<Memo>().GetAsync(id);
        seen = await ada.Set<Memo>().UpdateAsync(seen with { Text = "By her" });
        var whole = await Db.Set<Memo>().UpdateAsync(seen with { Text = "By the app" });

        Assert.Equal((7, null, null), (seen.Score, seen.Pin, seen.Flag));
        Assert.Equal(("By the app", "1234", "spam"), (whole.Text, whole.Pin, whole.Flag));
        await Assert.ThrowsAnyAsync<RelateException>(() => ada.Set<Memo>().UpdateAsync(id, memo => memo with { Score = 99 }));
    }

    private async Task<RelateDatabase> MemberAsync()
    {
        var secret = KeySecret.Generate();
        await App.WriteAsync(work => new KeyStore(work).CreateAsync(secret, ["member"]));
        return new RelateDatabase(App.Engine.Open(new KeyCaller(secret)));
    }

    private sealed record Memo : RelateRecord
    {
        public string? Text { get; init; }

        [OwnedBy]
        public string? Author { get; init; }

        [ApiReadOnly]
        public int? Score { get; init; }

        [ApiWriteOnly]
        public string? Pin { get; init; }

        [ServerOnly]
        public string? Flag { get; init; }
    }
}
