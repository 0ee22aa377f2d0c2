using System.Globalization;
using System.Security.Cryptography;
using System.Text;
using Relate.Storage;

namespace Relate.Events;

/// <summary>The keys of the rows that track the delivery of a workspace's events. Most name a commit in its log.</summary>
internal static class EventKeys
{
    public const string Prefix = "events!";
    public const string Checkpoint = Prefix + "checkpoint";
    public const string FailurePrefix = Prefix + "failed!";
    public const string TargetPrefix = Prefix + "target!";
    public const string HeldPrefix = Prefix + "held!";

    private const string DeliveryPrefix = Prefix + "lease!";
    private const int DigestBytes = 16;

    /// <summary>The key of the row that marks a commit as fully delivered. Its deliveries' keys start with this one.</summary>
    public static string Commit(long sequence, string commitId) => $"{DeliveryPrefix}{Digits(sequence)}!{commitId}";

    public static string Delivery(long sequence, string commitId, string name) => $"{Commit(sequence, commitId)}!{Digest(name)}";

    /// <summary>What the keys of the commits that are held for a target start with.</summary>
    public static string HeldFor(string subscriber) => $"{HeldPrefix}{subscriber}!";

    public static string Held(string subscriber, long sequence) => HeldFor(subscriber) + Digits(sequence);

    public static string FailureId(long sequence, string name) => $"{Digits(sequence)}-{Digest(name)}";

    /// <summary>The leases and failures of all earlier commits. Sequence 0, for unreadable messages, is left out.</summary>
    public static IEnumerable<KeyRange> Before(long sequence) =>
        from prefix in new[] { DeliveryPrefix, FailurePrefix }
        select new KeyRange(prefix + Digits(1), prefix + Digits(sequence));

    /// <summary>Makes any text fit a key.</summary>
    public static string Digest(string text) =>
        Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(text)).AsSpan(0, DigestBytes));

    private static string Digits(long sequence) => sequence.ToString("D16", CultureInfo.InvariantCulture);
}
