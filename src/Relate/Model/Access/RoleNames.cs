namespace Relate.Model;

/// <summary>A set of roles as it is stored: their names in order, between spaces. Equal sets are equal texts.</summary>
internal static class RoleNames
{
    public static string[] Split(Value stored) => stored.IsMissing ? [] : stored.Text.Split(' ');

    public static Value Join(IEnumerable<string> names) =>
        string.Join(' ', names.Distinct().Order(StringComparer.Ordinal)) is { Length: > 0 } text ? text : Value.Missing;
}
