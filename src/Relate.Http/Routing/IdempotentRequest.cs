using System.Security.Cryptography;
using System.Text;
using Relate.Engine;
using Relate.Records;

namespace Relate.Http;

/// <summary>A write that carries an <c>Idempotency-Key</c>.</summary>
/// <param name="Key">The key.</param>
/// <param name="Hash">Covers all that decides what the write does.</param>
internal sealed record IdempotentRequest(string Key, string Hash)
{
    public const string Header = "Idempotency-Key";

    private const int MaxKeyLength = 255;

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

    public async ValueTask<JsonReply> RunAsync(UnitOfWork work, Func<UnitOfWork, ValueTask<JsonReply>> write)
    {
        var (stored, isReplay) = await IdempotentReplies.RunOnceAsync(
            work, Key, Hash, async () => (await write(work)).ToStored());
        return JsonReply.FromStored(stored) with { IsReplay = isReplay };
    }
}
