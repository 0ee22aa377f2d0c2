using System.Buffers.Text;
using System.Security.Cryptography;
using System.Text;
using System.Text.Json;

namespace Relate.Http;

/// <summary>What one of the application's own routes answered, in a form that can be stored and sent again.</summary>
/// <param name="Status">The status code.</param>
/// <param name="Headers">Those that the route set.</param>
/// <param name="Body">Any bytes.</param>
internal sealed record RecordedReply(int Status, Dictionary<string, string?[]> Headers, byte[] Body)
{
    private const int KeyBytes = 32;
    private const int NonceBytes = 12;
    private const int TagBytes = 16;

    private static ReadOnlySpan<byte> Mark => "sealed "u8;

    /// <returns>Null if the text is not a sealed reply.</returns>
    public static RecordedReply? Open(ReadOnlySpan<byte> text, string idempotencyKey)
    {
        if (!text.StartsWith(Mark))
        {
            return null;
        }

        var box = Base64Url.DecodeFromUtf8(text[Mark.Length..]).AsSpan();
        var json = new byte[box.Length - NonceBytes - TagBytes];
        using var cipher = CipherFor(idempotencyKey);
        cipher.Decrypt(box[..NonceBytes], box[NonceBytes..^TagBytes], box[^TagBytes..], json);
        return JsonSerializer.Deserialize<RecordedReply>(json);
    }

    /// <summary>
    /// Encrypts the reply under the caller's key, which the store never holds. A route may answer with a token or a cookie, and
    /// that must not be readable in the log or in a backup.
    /// </summary>
    public byte[] Seal(string idempotencyKey)
    {
        var json = JsonSerializer.SerializeToUtf8Bytes(this);
        var box = new byte[NonceBytes + json.Length + TagBytes].AsSpan();
        RandomNumberGenerator.Fill(box[..NonceBytes]);
        using var cipher = CipherFor(idempotencyKey);
        cipher.Encrypt(box[..NonceBytes], json, box[NonceBytes..^TagBytes], box[^TagBytes..]);
        return [.. Mark, .. Base64Url.EncodeToUtf8(box)];
    }

    public async Task ReplayAsync(HttpContext context)
    {
        var response = context.Response;
        response.StatusCode = Status;
        response.Headers[IdempotentRequest.ReplayedHeader] = "true";
        foreach (var (name, values) in Headers)
        {
            response.Headers[name] = values;
        }

        if (Body.Length > 0)
        {
            await response.Body.WriteAsync(Body, context.RequestAborted);
        }
    }

    private static AesGcm CipherFor(string idempotencyKey) =>
        new(HKDF.DeriveKey(HashAlgorithmName.SHA256, Encoding.UTF8.GetBytes(idempotencyKey), KeyBytes), TagBytes);
}
