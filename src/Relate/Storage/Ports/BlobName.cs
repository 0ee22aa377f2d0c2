using System.Buffers;

namespace Relate.Storage;

/// <summary>The names that mean the same to Blob Storage and to every file system. Keep users' text out of them.</summary>
internal static class BlobName
{
    public const int MaxLength = 400;

    /// <summary>A file name holds 255 bytes, and a folder store spends two on a capital letter.</summary>
    public const int MaxSegmentLength = 120;

    private static readonly SearchValues<char> Characters =
        SearchValues.Create("-.0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ_abcdefghijklmnopqrstuvwxyz");

    /// <summary>What the names of all of a workspace's blobs start with, which is how a backup finds them.</summary>
    public static string FolderOf(string workspace) => $"{workspace}/";

    public static bool IsValid(string name) => name.Length <= MaxLength && name.Split('/').All(IsSegment);

    public static string Checked(string name) => IsValid(name)
        ? name
        : throw new ArgumentException(
            $"A blob name is at most {MaxLength} characters, in segments joined by '/'. A segment is 1 to {MaxSegmentLength} "
            + "ASCII letters, digits, '-', '_' and '.', with no dot at either end.",
            nameof(name));

    private static bool IsSegment(string segment) =>
        segment is { Length: > 0 and <= MaxSegmentLength }
        && segment[0] != '.'
        && segment[^1] != '.'
        && !segment.AsSpan().ContainsAnyExcept(Characters);
}
