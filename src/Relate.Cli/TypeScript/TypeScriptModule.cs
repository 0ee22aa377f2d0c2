using Relate.Model;
using static Relate.Cli.TypeScriptText;

namespace Relate.Cli;

/// <summary>Writes a schema as a TypeScript module: the types of each object, and what the client needs at run time.</summary>
internal sealed class TypeScriptModule
{
    private const string Model = "Model";

    private readonly HashSet<string> taken = [Model];
    private readonly RelateSchema schema;
    private readonly Dictionary<ObjectSchema, (string Record, string Input, string Relations)> names;

    private TypeScriptModule(RelateSchema schema)
    {
        this.schema = schema;
        var records = schema.Objects.Select(declared => Reserve(PascalCase(declared.Name))).ToList();
        names = schema.Objects.Zip(records).ToDictionary(
            pair => pair.First, pair => (pair.Second, Reserve($"{pair.Second}Input"), Reserve($"{pair.Second}Relations")));
        names[UserType.Shown] = ("relate.UserName", "never", "object");
    }

    public static string Write(RelateSchema schema) => string.Join('\n', new TypeScriptModule(schema).Lines());

    private static IEnumerable<TypeScriptAttribute> AttributesOf(ObjectSchema declared) =>
        from attribute in declared.Attributes
        where attribute.Policy != FieldPolicy.ServerOnly
        select new TypeScriptAttribute(declared, attribute);

    private static IEnumerable<string> Definition(ObjectSchema declared) =>
    [
        $"    {Key(declared.Name)}: {{",
        .. Properties(
            ("plural", declared.Plural),
            ("extends", declared.Parent?.Name),
            ("idPrefix", declared.IdPrefix),
            ("ownedBy", declared.OwnedBy?.Name),
            ("uniqueBy", declared.UniqueBy?.Name)).Select(property => $"      {property},"),
        "      attributes: {",
        .. AttributesOf(declared).Select(attribute => $"        {attribute.Definition},"),
        "      },",
        "    },",
    ];

    /// <summary>Writes an interface, or a type alias if it has no members, since linters object to empty interfaces.</summary>
    private static IEnumerable<string> Interface(string name, string? parent, IReadOnlyList<string> members) => members.Count == 0
        ? [$"export type {name} = {parent ?? "object"};", ""]
        :
        [
            $"export interface {name}{(parent is null ? "" : $" extends {parent}")} {{",
            .. members.Select(member => $"  {member};"),
            "}",
            "",
        ];

    private static string PascalCase(string name) => string.Concat(
        from word in name.Split(['_', '-'], StringSplitOptions.RemoveEmptyEntries)
        select char.ToUpperInvariant(word[0]) + word[1..]);

    private IEnumerable<string> Lines() =>
    [
        "// Written by `relate types`. Run that again when the schema changes.",
        "import type * as relate from '@relate-functions/client';",
        "",
        .. schema.Objects.SelectMany(Interfaces),
        $"export type {Model} = {{",
        .. from declared in schema.Objects
           let types = names[declared]
           select $"  {Key(declared.Name)}: {{ record: {types.Record}; input: {types.Input}; relations: {types.Relations} }};",
        "};",
        "",
        $"export const schema: relate.Schema<{Model}> = {{",
        "  objects: {",
        .. schema.Objects.SelectMany(Definition),
        "  },",
        .. Relationships(),
        "};",
        "",
    ];

    private IEnumerable<string> Relationships() => schema.Relationships is { Count: > 0 } types
        ?
        [
            "  relationships: {",
            .. from type in types.Values
               let ends = Properties(("from", type.From), ("to", type.To), ("inverse", type.Inverse))
               select $"    {Key(type.Name)}: {{ {string.Join(", ", ends)} }},",
            "  },",
        ]
        : [];

    private IEnumerable<string> Interfaces(ObjectSchema declared)
    {
        var (record, input, relations) = names[declared];
        string[] label = declared.IsInFamily ? [$"_object: {Union(declared.Members.Select(member => member.Name))}"] : [];
        var returned = AttributesOf(declared).Where(attribute => attribute.IsReturned).Select(attribute => attribute.InRecord);
        var accepted = AttributesOf(declared).Where(attribute => attribute.IsAccepted).Select(attribute => attribute.InInput);
        return
        [
            .. Interface(record, "relate.RecordBase", [.. label, .. returned]),
            .. Interface(input, null, ["id?: string", .. accepted]),
            .. Interface(relations, null, [.. schema.RelationsOf(declared).All.Select(Describe)]),
        ];
    }

    private string Describe(Relation relation)
    {
        var records = string.Join(" | ", relation.Targets.Select(target => names[target].Record));
        var further = string.Join(" | ", relation.Targets.Select(target => names[target].Relations));
        return $"{Key(relation.Name)}: relate.Relation<{records}, {further}, '{(relation.IsMany ? "many" : "one")}'>";
    }

    /// <summary>Numbers a name that is taken, as in Deal2, because TypeScript silently merges interfaces of one name.</summary>
    private string Reserve(string name) =>
        Enumerable.Range(1, int.MaxValue).Select(number => number == 1 ? name : $"{name}{number}").First(taken.Add);
}
