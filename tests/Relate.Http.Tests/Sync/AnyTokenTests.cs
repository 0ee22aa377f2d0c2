using CsCheck;

namespace Relate.Http.Tests.Sync;

public sealed class AnyTokenTests : CrmTest
{
    [Fact]
    public async Task Any_token_gives_changes_or_a_clear_refusal()
    {
        var amongRecords = (await Api.MustAsync("GET /sync?limit=2"))["next"]!;
        var inLog = (await Api.MustAsync("GET /sync?since=now"))["next"]!;
        await Api.MustAsync("DELETE /people/ada");
        var piece = Gen.OneOf("", ".", "~", "-", "-1", "0", "65536", "99999999999999999999", "now", "d1", "'", "%", "\0", "🚀");
        var damaged =
            from token in Gen.OneOf(amongRecords, inLog)
            from start in Gen.Int[0, token.Length]
            from end in Gen.Int[start, Math.Min(start + 6, token.Length)]
            from pieces in piece.Array[0, 3]
            select token[..start] + string.Concat(pieces) + token[end..];

        await damaged.CheckAsync(300, async token => Assert.Contains(
            await OutcomeAsync($"GET /sync?since={Uri.EscapeDataString(token)}"),
            new[] { "200", "400 VALIDATION_ERROR since", "410 SYNC_EXPIRED" }));
    }
}
