using System.Text.RegularExpressions;

namespace Relate.Sdk;

/// <summary>A workspace's name is a partition key and part of a blob's path.</summary>
internal static partial class SdkWorkspaceName
{
    public static string Require(string name) => Name().IsMatch(name)
        ? name
        : throw new RecordValidationException("workspace", $"{Quote.Text(name)} must be 1 to 48 of a-z, 0-9 and -.");

    [GeneratedRegex(@"\A[a-z0-9][a-z0-9-]{0,47}\z")]
    private static partial Regex Name();
}
