using System.Security.Cryptography;
using System.Text;
using Relate.Engine;

namespace Relate.Idempotency;

/// <summary>One caller's use of an idempotency key for one request.</summary>
/// <param name="Owner">Tells the caller from all others, so that each has keys of their own.</param>
/// <param name="Key">The key that they sent.</param>
/// <param name="RequestHash">Tells the request from any other.</param>
/// <param name="Stamp">Sums up their access, or is null if there is nothing that they may not see.</param>
internal sealed record ReplyKey(string Owner, string Key, string RequestHash, string? Stamp)
{
    /// <summary>The id of the stored reply. The key itself is never stored.</summary>
    public string Id => Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes($"{Owner}\n{Key}")));

    public static ReplyKey Of(AccessRules access, RelateSchema schema, string key, string requestHash) =>
        new(access.Policy.CallerId, key, requestHash, access.Policy.IsAdmin ? null : access.StampOf(schema));
}

/// <summary>What is stored under a key.</summary>
/// <param name="Text">The reply, in UTF-8.</param>
/// <param name="KeptAt">When it was stored.</param>
/// <param name="IsForThisRequest">False if the key was used for another request.</param>
/// <param name="MayBeShown">False if the caller's access has changed, so that it could hold what they may not see.</param>
internal sealed record KeptReply(byte[] Text, DateTimeOffset KeptAt, bool IsForThisRequest, bool MayBeShown)
{
    public void RequireSameRequest()
    {
        if (!IsForThisRequest)
        {
            throw new IdempotencyKeyReusedException(
                "This Idempotency-Key was used for a different request. Use a new key for each write.");
        }
    }
}
