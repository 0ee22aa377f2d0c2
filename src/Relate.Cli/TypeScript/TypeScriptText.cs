namespace Relate.Cli;

/// <summary>Puts a schema's names and texts into source code, where they must stay text.</summary>
internal static class TypeScriptText
{
    /// <summary>All but printable ASCII is escaped, so the module survives any console's encoding.</summary>
    public static string Literal(string text) => $"'{string.Concat(text.Select(Escaped))}'";

    public static string List(IEnumerable<string> texts) => $"[{string.Join(", ", texts.Select(Literal))}]";

    public static string Union(IEnumerable<string> texts) => string.Join(" | ", texts.Select(Literal));

    public static string Key(string name) =>
        name.All(unit => char.IsAsciiLetterOrDigit(unit) || unit == '_') && !char.IsAsciiDigit(name[0]) ? name : Literal(name);

    /// <summary><c>name: 'text'</c> for each that has a text.</summary>
    public static IEnumerable<string> Properties(params (string Name, string? Text)[] properties) =>
        from property in properties
        where property.Text is not null
        select $"{property.Name}: {Literal(property.Text)}";

    /// <summary><c>name: true</c> for each that is set.</summary>
    public static IEnumerable<string> Flags(params (string Name, bool IsSet)[] flags) =>
        flags.Where(flag => flag.IsSet).Select(flag => $"{flag.Name}: true");

    private static string Escaped(char unit) => unit switch
    {
        '\'' or '\\' => $"\\{unit}",
        >= ' ' and <= '~' => unit.ToString(),
        _ => $"\\u{(int)unit:x4}",
    };
}
