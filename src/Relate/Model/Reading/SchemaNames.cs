using System.Text.RegularExpressions;

namespace Relate.Model;

/// <summary>What may serve as a name. Names end up in row keys, routes, query strings and generated code.</summary>
internal static partial class SchemaNames
{
    /// <summary>An object's name is part of every key of its rows.</summary>
    public const int MaxLength = 48;

    /// <summary>The first segments of the product's own routes.</summary>
    public static IReadOnlySet<string> RouteWords { get; } = new HashSet<string>(StringComparer.OrdinalIgnoreCase)
    {
        "relationships", "activities", "lists", "schema", "migrate", "batch", "sync", "blobs", "webhooks", "admin", "auth",
        "scim", "health", "docs", "console",
    };

    private static string[] RecordWords { get; } = ["id", "createdAt", "updatedAt", "_rev", "_object"];

    public static bool IsName(string name) => name.Length <= MaxLength && Name().IsMatch(name);

    public static bool Check(InputNode node, string name) => IsName(name) || Refuse(node, name, "of A-Z, a-z, 0-9, _ and -");

    public static bool CheckAttribute(InputNode node, string name)
    {
        if (RecordWords.Contains(name))
        {
            node.Fault($"\"{name}\" is a field that the server keeps for records. Choose another name.");
            return false;
        }

        return (name.Length <= MaxLength && AttributeName().IsMatch(name)) || Refuse(node, name, "letters, digits, _ and -");
    }

    private static bool Refuse(InputNode node, string name, string characters)
    {
        node.Fault($"{Quote.Text(name)} must start with a letter and have at most {MaxLength} {characters}.");
        return false;
    }

    [GeneratedRegex(@"\A[A-Za-z][A-Za-z0-9_-]*\z")]
    private static partial Regex Name();

    [GeneratedRegex(@"\A\p{L}[\p{L}\p{M}\p{Nd}_-]*\z")]
    private static partial Regex AttributeName();
}
