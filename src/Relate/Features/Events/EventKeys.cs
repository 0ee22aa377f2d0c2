using System.Globalization;
using System.Security.Cryptography;
using System.Text;
using Relate.Storage;

namespace Relate.Events;

/// <summary>The keys of the ledger rows that follow a workspace's log. They mean nothing without it.</summary>
internal static class EventKeys
{
    public const string Prefix = "events!";
    public const string Checkpoint = Prefix + "checkpoint";
    public const string FailurePrefix = Prefix + "failed!";
    public const string TargetPrefix = Prefix + "target!";
    public const string HeldPrefix = Prefix + "held!";

    private const string DeliveryPrefix = Prefix + "lease!";
    private const int DigestBytes = 16;

    /// <summary>The row that says that nothing of a commit is left to deliver. Its deliveries' leases start with it.</summary>
    public static string Commit(long sequence, string commitId) => $"{DeliveryPrefix}{Digits(sequence)}!{commitId}";

    public static string Delivery(long sequence, string commitId, string name) => $"{Commit(sequence, commitId)}!{Digest(name)}";

    /// <summary>What the keys of the commits that are held for a target start with.</summary>
    public static string HeldFor(string subscriber) => $"{HeldPrefix}{subscriber}!";

    public static string Held(string subscriber, long sequence) => HeldFor(subscriber) + Digits(sequence);

    public static string FailureId(long sequence, string name) => $"{Digits(sequence)}-{Digest(name)}";

    /// <summary>The rows of every commit before this one. Messages that named no commit are kept under 0, and stay.</summary>
    public static IEnumerable<KeyRange> Before(long sequence) =>
        from prefix in new[] { DeliveryPrefix, FailurePrefix }
        select new KeyRange(prefix + Digits(1), prefix + Digits(sequence));

    /// <summary>Makes any text fit a key.</summary>
    public static string Digest(string text) =>
        Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(text)).AsSpan(0, DigestBytes));

    private static string Digits(long sequence) => sequence.ToString("D16", CultureInfo.InvariantCulture);
}
