using System.Globalization;

namespace Relate.Embedded;

/// <summary>
/// An ETag is 63 random bits, drawn once for a batch. Unlike a counter, that costs no extra page in a commit, needs no
/// agreement between processes, and does not repeat after a backup is restored.
/// </summary>
internal static class SqliteETag
{
    private const long MatchesNoRow = -1;

    public static long Next() => Random.Shared.NextInt64();

    public static string Format(long etag) => etag.ToString(CultureInfo.InvariantCulture);

    public static long Parse(string? etag) =>
        long.TryParse(etag, NumberStyles.None, CultureInfo.InvariantCulture, out var number) ? number : MatchesNoRow;
}
