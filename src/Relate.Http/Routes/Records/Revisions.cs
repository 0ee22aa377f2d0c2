using System.Globalization;
using Microsoft.Extensions.Primitives;
using Relate.Engine;
using Relate.Model;

namespace Relate.Http;

/// <summary>A record's <c>_rev</c> as an ETag.</summary>
internal static class Revisions
{
    private const string AnyTag = "*";

    public static string ETagOf(StoredRecord record) => string.Create(CultureInfo.InvariantCulture, $"\"{record.Revision}\"");

    /// <returns>Null if any revision will do.</returns>
    public static Precondition? IfMatch(this ApiCall call) =>
        call.Http.Request.Headers.IfMatch is { Count: > 0 } tags && tags != AnyTag ? new Precondition(Read(tags)) : null;

    /// <summary>Whether the client says that it has this revision already.</summary>
    public static bool Holds(this ApiCall call, StoredRecord record) =>
        call.Http.Request.Headers.IfNoneMatch is { Count: > 0 } tags && (tags == AnyTag || Read(tags).Contains(record.Revision));

    /// <summary>A proxy that compresses makes a tag weak, and people send the bare number; both mean the same revision.</summary>
    private static List<long> Read(StringValues tags) =>
    [
        .. tags.ToString().Split(',', StringSplitOptions.TrimEntries)
            .Select(tag => (tag.StartsWith("W/", StringComparison.Ordinal) ? tag[2..] : tag).Trim('"'))
            .Select(tag => long.TryParse(tag, NumberStyles.None, CultureInfo.InvariantCulture, out var revision) ? revision : -1),
    ];
}
