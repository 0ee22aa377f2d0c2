namespace Relate.Http.Tests.OpenApi;

/// <summary>Writes a TypeScript type for each shape that a route marks with <see cref="Shape.Exported"/>.</summary>
internal sealed class ClientTypes
{
    private const string Heading =
        "// Written by `npm run api` from the shapes that the server's routes export. Change those, and not this file.";

    /// <summary>The types that the client declares by hand, and where. A shape with one of these names is imported.</summary>
    private static readonly Dictionary<string, string> Modules = new()
    {
        ["Attributes"] = "../schema.js",
        ["RecordReference"] = "../schema.js",
        ["Schema"] = "../schema.js",
        ["DateInput"] = "../values/dates.js",
        ["IsoDate"] = "../values/dates.js",
        ["Numeric"] = "../values/exact-number.js",
        ["Json"] = "../values/json.js",
    };

    private readonly SortedDictionary<string, (Shape Shape, bool IsInput)> exported = new(StringComparer.Ordinal);
    private readonly SortedSet<string> imported = new(StringComparer.Ordinal);

    /// <summary>A shape that some route takes as a body is an input: its arrays may be read-only, and its dates a Date.</summary>
    public static string Of(IReadOnlyList<RouteInfo> routes)
    {
        var types = new ClientTypes();
        types.Collect(routes.Select(route => route.Body), isInput: true);
        types.Collect(routes.Select(route => route.Reply), isInput: false);
        types.Collect(routes.SelectMany(route => route.OtherReplies, (_, other) => other.Body), isInput: false);
        return types.Write();
    }

    private static IEnumerable<Shape?> PartsOf(Shape shape) => shape switch
    {
        Shape.Named named => [named.Inner],
        Shape.Items items => [items.Item],
        Shape.Either either => either.Shapes,
        Shape.Members members => members.Properties.Select(Shape? (property) => property.Shape).Append(members.Others),
        _ => [],
    };

    private static Shape Unnamed(Shape shape) => shape is Shape.Named named ? named.Inner : shape;

    private static string Comment(string? note, string indent) => note is null ? "" : $"{indent}/** {note} */\n";

    private void Collect(IEnumerable<Shape?> shapes, bool isInput)
    {
        foreach (var shape in shapes.OfType<Shape>())
        {
            if (shape.ClientName is { } name && !Modules.ContainsKey(name)
                && !exported.TryAdd(name, (shape, isInput)) && exported[name].Shape != shape)
            {
                throw new InvalidOperationException($"Two shapes are exported as {name}. Share one, or rename the other.");
            }

            Collect([shape.ClientBase, .. PartsOf(shape)], isInput);
        }
    }

    private string Write()
    {
        var declarations = exported.Values
            .Select(type => Comment(type.Shape.Note, "") + Declare(type.Shape, type.IsInput))
            .ToList();
        var imports = imported.GroupBy(name => Modules[name])
            .OrderBy(module => module.Key, StringComparer.Ordinal)
            .Select(module => $"import type {{ {string.Join(", ", module)} }} from '{module.Key}';\n");
        return $"{Heading}\n{string.Concat(imports)}\n{string.Join('\n', declarations)}";
    }

    private string Declare(Shape shape, bool isInput)
    {
        if (Unnamed(shape) is not Shape.Members { Properties.Count: > 0 } members)
        {
            return $"export type {shape.ClientName} = {Spell(shape, isInput)};\n";
        }

        var parent = shape.ClientBase ?? (members.Others is null ? null : Shape.MapOf(members.Others));
        var extends = parent is null ? "" : $" extends {Refer(parent, isInput)}";
        var own = members.Properties.Except(parent is null ? [] : ((Shape.Members)Unnamed(parent)).Properties);
        return $"export interface {shape.ClientName}{extends} {{\n{string.Concat(own.Select(Property))}}}\n";

        // The note of an exported shape is written on its own declaration, and not at each use.
        string Property((string Name, Shape Shape) property) =>
            Comment(exported.ContainsKey(property.Shape.ClientName ?? "") ? null : property.Shape.Note, "  ")
                + $"  {property.Name}: {Refer(property.Shape, isInput)};\n";
    }

    private string Refer(Shape shape, bool isInput) => shape.ClientName is { } name ? Use(name) : Spell(shape, isInput);

    private string Use(string name)
    {
        if (Modules.ContainsKey(name))
        {
            imported.Add(name);
        }

        return name;
    }

    private string Spell(Shape shape, bool isInput) => shape switch
    {
        Shape.Named named => Refer(named.Inner, isInput),
        Shape.Scalar { Format: "date-time" } => Use(isInput ? "DateInput" : "IsoDate"),
        Shape.Scalar { Type: "integer" } => "number",
        Shape.Scalar { Type: "number" } => Use("Numeric"),
        Shape.Scalar scalar => scalar.Type,
        Shape.Choice choice => string.Join(" | ", choice.Words.Select(text => $"'{text}'")),
        Shape.Either { Shapes: [] } => "unknown",
        Shape.Either either => string.Join(" | ", either.Shapes.Select(choice => Refer(choice, isInput))),
        Shape.Items items => $"{(isInput ? "readonly " : "")}{Element(items.Item, isInput)}[]",
        Shape.Members { Properties: [], Others: { } others } =>
            others == Shape.Any ? Use("Attributes") : $"Record<string, {Refer(others, isInput)}>",
        Shape.Members { Others: null } members =>
            $"{{ {string.Join("; ", members.Properties.Select(each => $"{each.Name}: {Refer(each.Shape, isInput)}"))} }}",
        _ => throw new NotSupportedException($"An exported shape cannot hold {shape}."),
    };

    private string Element(Shape item, bool isInput) =>
        item.ClientName is null && (item is Shape.Choice or Shape.Either || (isInput && item is Shape.Items))
            ? $"({Spell(item, isInput)})"
            : Refer(item, isInput);
}
