using System.Security.Cryptography;
using System.Text;
using Relate.Engine;
using Relate.Idempotency;

namespace Relate.Http;

/// <summary>A write that carries an <c>Idempotency-Key</c>.</summary>
/// <param name="Key">The key.</param>
/// <param name="Hash">Covers all that decides what the write does.</param>
internal sealed record IdempotentRequest(string Key, string Hash)
{
    public const string Header = "Idempotency-Key";
    public const string ReplayedHeader = "Idempotent-Replayed";
    public const string WithheldHeader = "Idempotent-Reply";

    private const int MaxKeyLength = 255;

    /// <summary>Tells a repeated request that its write was made, where the first reply cannot be given again.</summary>
    public static JsonReply Withheld { get; } = Reply.NoContent with { IsReplay = true, IsWithheld = true };

    /// <returns>Null if the request has no key.</returns>
    public static IdempotentRequest? Of(HttpRequest request, byte[] body)
    {
        if (!request.Headers.TryGetValue(Header, out var keys))
        {
            return null;
        }

        if (keys is not [{ Length: > 0 and <= MaxKeyLength } key])
        {
            throw new RecordValidationException(Header, $"Send one {Header} of 1 to {MaxKeyLength} characters, such as a UUID.");
        }

        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        hash.AppendData(
            Encoding.UTF8.GetBytes($"{request.Method} {request.Path}{request.QueryString}\n{request.Headers.IfMatch}\n"));
        hash.AppendData(body);
        return new IdempotentRequest(key, Convert.ToBase64String(hash.GetHashAndReset()));
    }

    /// <summary>Whether the caller has made a write with this request's key. It needs no body, so it can come first.</summary>
    public static async ValueTask<bool> IsKeyUsedAsync(UnitOfWork work, HttpRequest request) =>
        Of(request, []) is { } sent
        && await IdempotentReplies.FindAsync(work, ReplyKey.Of(work.Access, work.Schema, sent.Key, sent.Hash)) is not null;

    public async ValueTask<JsonReply> RunAsync(UnitOfWork work, Func<UnitOfWork, ValueTask<JsonReply>> write)
    {
        var (kept, isReplay) = await IdempotentReplies.RunOnceAsync(work, Key, Hash, async () => (await write(work)).ToStored());
        var reply = JsonReply.FromStored(kept.Text) with { IsReplay = isReplay };
        return kept.MayBeShown || reply.Body.Length == 0 ? reply : Withheld;
    }
}
