using Relate.Schema;

namespace Relate.Cli;

/// <summary>
/// Writes a schema as a TypeScript module: two interfaces for each object, and what the client needs at run time.
/// </summary>
internal static class TypeScriptModule
{
    private const string Model = "Model";

    public static string Write(RelateSchema schema)
    {
        var taken = new HashSet<string> { Model };
        var records = schema.Objects.ToDictionary(declared => declared, declared => Claim(PascalCase(declared.Name), taken));
        var inputs = schema.Objects.ToDictionary(declared => declared, declared => Claim($"{records[declared]}Input", taken));
        string[] lines =
        [
            "// Written by `relate types`. Run that again when the schema changes.",
            "import type * as relate from '@relate-functions/client';",
            "",
            .. schema.Objects.SelectMany(declared => Interfaces(declared, records[declared], inputs[declared])),
            $"export type {Model} = {{",
            .. schema.Objects.Select(declared =>
                $"  {TypeScriptText.Key(declared.Name)}: {{ record: {records[declared]}; input: {inputs[declared]} }};"),
            "};",
            "",
            $"export const schema: relate.Schema<{Model}> = {{",
            "  objects: {",
            .. schema.Objects.SelectMany(Definition),
            "  },",
            "};",
            "",
        ];
        return string.Join('\n', lines);
    }

    private static IEnumerable<string> Interfaces(ObjectSchema schema, string record, string input) =>
    [
        $"export interface {record} extends relate.RecordBase {{",
        .. schema.Attributes.Select(attribute => $"  {new TypeScriptAttribute(attribute).InRecord};"),
        "}",
        "",
        $"export interface {input} {{",
        "  id?: string;",
        .. schema.Attributes.Select(attribute => $"  {new TypeScriptAttribute(attribute).InInput};"),
        "}",
        "",
    ];

    private static IEnumerable<string> Definition(ObjectSchema schema) =>
    [
        $"    {TypeScriptText.Key(schema.Name)}: {{",
        .. TypeScriptText.Properties(
            ("extends", schema.Parent?.Name),
            ("plural", schema.Plural),
            ("idPrefix", schema.IdPrefix),
            ("uniqueBy", schema.UniqueBy?.Name))
            .Select(property => $"      {property},"),
        "      attributes: {",
        .. schema.Attributes.Select(attribute => $"        {new TypeScriptAttribute(attribute).Definition},"),
        "      },",
        "    },",
    ];

    private static string PascalCase(string name) => string.Concat(
        from word in name.Split(['_', '-'], StringSplitOptions.RemoveEmptyEntries)
        select char.ToUpperInvariant(word[0]) + word[1..]);

    /// <summary>Interfaces of one name would merge without a word, so a later one is numbered.</summary>
    private static string Claim(string name, HashSet<string> taken) =>
        Enumerable.Range(1, int.MaxValue).Select(number => number == 1 ? name : $"{name}{number}").First(taken.Add);
}
