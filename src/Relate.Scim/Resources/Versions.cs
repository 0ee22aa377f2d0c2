using System.Security.Cryptography;
using System.Text;
using Relate.Model;

namespace Relate.Scim;

/// <summary>The weak ETags of resources.</summary>
internal static class Versions
{
    private const int HashBytes = 10;

    /// <summary>Changes when a record does, or one of the other facts that the resource shows.</summary>
    public static string Of(StoredRecord record, params IEnumerable<string> facts)
    {
        var hash = SHA256.HashData(Encoding.UTF8.GetBytes($"{record.Id} {record.Revision}\n{string.Join('\n', facts)}"));
        return $"W/\"{Convert.ToHexStringLower(hash, 0, HashBytes)}\"";
    }

    /// <summary>Whether an <c>If-Match</c> or <c>If-None-Match</c> names the version. SCIM compares weakly in both.</summary>
    public static bool Include(string header, string version) =>
        header.Split(',', StringSplitOptions.TrimEntries).Any(tag => tag == "*" || Bare(tag) == Bare(version));

    private static string Bare(string tag) => (tag.StartsWith("W/", StringComparison.Ordinal) ? tag[2..] : tag).Trim('"');
}
