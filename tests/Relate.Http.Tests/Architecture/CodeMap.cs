using System.Text.RegularExpressions;
using Mono.Cecil;

namespace Relate.Http.Tests.Architecture;

/// <summary>A type, and the path of its file under src, such as Relate/Model/Types/UrlType.cs.</summary>
internal sealed record Place(string Type, string Path)
{
    private readonly string[] parts = Path.Split('/');

    public string Project => parts[0];

    /// <summary>The top folder of the project.</summary>
    public string Layer => parts[1];

    /// <summary>The folder within the layer, if the file is in one.</summary>
    public string? Folder => parts.Length > 3 ? parts[2] : null;

    public bool IsIn(params string[] folders) => folders.Any(folder => Path.StartsWith($"{folder}/", StringComparison.Ordinal));
}

/// <summary>One type's use of another, and the method through which it does so, if there is one.</summary>
internal sealed record Use(Place From, Place To, string? Member)
{
    public override string ToString() => $"{From.Path} uses {To.Type} of {To.Path}";
}

/// <summary>
/// Who uses whom, as compiled. Types are placed by their source folders, because a public type keeps the namespace
/// <c>Relate</c> whatever its layer is.
/// </summary>
internal static partial class CodeMap
{
    private static readonly string[] Projects =
    [
        "Relate", "Relate.Accounts", "Relate.AzureServices", "Relate.Cli", "Relate.Embedded", "Relate.Http", "Relate.Scim",
        "Relate.Telemetry", "Relate.Transfer",
    ];

    public static IReadOnlyDictionary<string, Place> Places { get; } = ReadPlaces();

    public static IReadOnlyList<Use> Uses { get; } = ReadUses();

    /// <summary>The uses that are part of a circle, where each use leads from one group to another.</summary>
    public static IEnumerable<Use> InCircles(IEnumerable<Use> uses, Func<Place, string?> groupOf)
    {
        var between = uses.Where(use => groupOf(use.From) is { } from && groupOf(use.To) is { } to && from != to).ToList();
        var next = between.ToLookup(use => groupOf(use.From)!, use => groupOf(use.To)!);
        return between.Where(use => Reaches(groupOf(use.To)!, groupOf(use.From)!, []));

        bool Reaches(string start, string goal, HashSet<string> seen) =>
            start == goal || (seen.Add(start) && next[start].Any(group => Reaches(group, goal, seen)));
    }

    private static Dictionary<string, Place> ReadPlaces()
    {
        var src = Path.Join(Repository.Root, "src");
        var places =
            from project in Projects
            from file in Directory.GetFiles(Path.Join(src, project), "*.cs", SearchOption.AllDirectories)
            let path = Path.GetRelativePath(src, file).Replace('\\', '/')
            where path.Split('/')[1] is not ("bin" or "obj")
            let text = File.ReadAllText(file)
            from declaration in Declaration().Matches(text)
            let name = declaration.Groups["name"].Value
            let arity = declaration.Groups["parameters"] is { Success: true } list ? $"`{list.Value.Split(',').Length}" : ""
            select KeyValuePair.Create($"{Namespace().Match(text).Value}.{name}{arity}", new Place(name, path));
        return places.DistinctBy(place => place.Key).ToDictionary();
    }

    private static List<Use> ReadUses()
    {
        var uses =
            from project in Projects
            from type in ReadTypes(project)
            let user = PlaceOf(type)
            where user is not null
            from reference in ReferencesIn(type)
            from target in TypesIn(reference)
            let used = PlaceOf(target)
            where used is not null && user.Path != used.Path
            select new Use(user, used, (reference as MethodReference)?.Name);
        return [.. uses.Distinct()];
    }

    /// <summary>Includes the types that the compiler makes of lambdas, iterators and async methods.</summary>
    private static IEnumerable<TypeDefinition> ReadTypes(string project) => ModuleDefinition
        .ReadModule(Path.Join(AppContext.BaseDirectory, $"{project}.dll"), new ReaderParameters { InMemory = true })
        .GetTypes();

    private static IEnumerable<MemberReference?> ReferencesIn(TypeDefinition type) =>
    [
        type.BaseType,
        .. type.Interfaces.Select(implemented => implemented.InterfaceType),
        .. type.Fields,
        .. type.Methods,
        .. type.Methods.SelectMany(method => method.Body?.Instructions ?? [])
            .Select(instruction => instruction.Operand as MemberReference),
        .. type.Methods.SelectMany(method => method.Body?.ExceptionHandlers ?? []).Select(handler => handler.CatchType),
    ];

    private static IEnumerable<TypeReference> TypesIn(MemberReference? reference) => reference switch
    {
        null or GenericParameter => [],
        GenericInstanceType generic => [generic.ElementType, .. generic.GenericArguments.SelectMany(TypesIn)],
        TypeSpecification composed => TypesIn(composed.ElementType),
        TypeReference type => [type],
        GenericInstanceMethod generic => [.. TypesIn(generic.ElementMethod), .. generic.GenericArguments.SelectMany(TypesIn)],
        MethodReference method => method.Parameters.Select(parameter => parameter.ParameterType)
            .Append(method.ReturnType).Append(method.DeclaringType).SelectMany(TypesIn),
        FieldReference field => [.. TypesIn(field.FieldType), .. TypesIn(field.DeclaringType)],
        _ => [],
    };

    /// <summary>A nested type counts as the type that holds it.</summary>
    private static Place? PlaceOf(TypeReference type) => Places.GetValueOrDefault(type.FullName.Split('/')[0]);

    [GeneratedRegex(@"(?<=^namespace )[\w.]+", RegexOptions.Multiline)]
    private static partial Regex Namespace();

    [GeneratedRegex(
        @"^(?:public|internal) (?:\w+ )*(?:class|struct|interface|enum|record|delegate \S+) "
        + @"(?<name>\w+)(?:<(?<parameters>[^>]+)>)?",
        RegexOptions.Multiline)]
    private static partial Regex Declaration();
}
