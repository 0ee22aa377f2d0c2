namespace Relate.Model;

/// <summary>A set of record routes under one prefix, which reaches only some objects, operations and records.</summary>
internal sealed record ScopeSchema(string Name, string Prefix, IReadOnlyDictionary<string, ScopedObject> Objects)
{
    /// <summary>If not null, a caller must be an admin or hold one of these.</summary>
    public IReadOnlyList<string>? Roles { get; init; }

    /// <summary>True if what the scope offers is open to everyone, whatever their roles.</summary>
    public bool AllowsAnonymous { get; init; }

    public bool Offers(ObjectSchema schema, Operation operation) =>
        Objects.TryGetValue(schema.Name, out var scoped) && scoped.Operations.Contains(operation);
}

internal sealed record ScopedObject(IReadOnlySet<Operation> Operations, Filter Filter)
{
    public static ScopedObject Whole { get; } = new(Enum.GetValues<Operation>().ToHashSet(), Filter.All);
}
