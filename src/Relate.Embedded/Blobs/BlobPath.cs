using System.Text.RegularExpressions;
using Relate.Storage;

namespace Relate.Embedded;

/// <summary>
/// Maps blob names to relative paths, one to one on any file system. A folder ends in '+', so that "a" and "a/b" can both
/// exist, and a capital letter follows a '!', so that "a" and "A" differ where the disk ignores case.
/// </summary>
internal static partial class BlobPath
{
    private static readonly string FolderEnd = $"+{Path.DirectorySeparatorChar}";

    public static string Of(string name) =>
        Capital().Replace(BlobName.Checked(name), "!$0").Replace("/", FolderEnd, StringComparison.Ordinal);

    /// <summary>The blob kept at a path, or null for a file that is not one.</summary>
    public static string? NameAt(string path)
    {
        var name = path.Replace(FolderEnd, "/", StringComparison.Ordinal).Replace("!", "", StringComparison.Ordinal);
        return BlobName.IsValid(name) && Of(name) == path ? name : null;
    }

    /// <summary>The folder that holds every name with this prefix, or null if no name can have it.</summary>
    public static string? FolderOf(string prefix) => prefix.LastIndexOf('/') switch
    {
        < 0 => "",
        var end when BlobName.IsValid(prefix[..end]) => Of(prefix[..end]) + FolderEnd,
        _ => null,
    };

    [GeneratedRegex("[A-Z]")]
    private static partial Regex Capital();
}
