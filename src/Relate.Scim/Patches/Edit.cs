using System.Text.Json;
using Relate.Json;

namespace Relate.Scim;

internal enum EditKind
{
    Add,
    Replace,
    Remove,
}

/// <summary>One change to one attribute. The bodies of POST, PUT and PATCH all become lists of these.</summary>
internal sealed record Edit(EditKind Kind, PatchTarget Target, JsonElement Value)
{
    /// <summary>An edit for each key, which may be any path. Keys that name nothing which can be set are passed over.</summary>
    public static IEnumerable<Edit> OfAttributes(
        EditKind kind, JsonElement attributes, AttributeDefinition resource, RelateLimits limits) =>
        from property in attributes.Properties("A resource, or the value of an operation that has no path,")
        where AttributePath.Find(resource, property.Name.Split('[', 2)[0]) is not null
        let target = PatchTarget.Parse(property.Name, resource, limits)
        where target.Mutability == Mutability.ReadWrite
        select new Edit(kind, target, property.Value);

    /// <summary>Reads a PatchOp message, or its bare list of operations, as a bulk request may have it.</summary>
    public static IEnumerable<Edit> OfPatch(JsonElement message, AttributeDefinition resource, RelateLimits limits)
    {
        var operations = message.ValueKind == JsonValueKind.Array ? message : message.Named("Operations");
        return operations.ValueKind == JsonValueKind.Array && operations.GetArrayLength() > 0
            ? operations.EnumerateArray().SelectMany(operation => OfOperation(operation, resource, limits))
            : throw ScimException.InvalidSyntax("A PATCH needs \"Operations\", a list with at least one operation.");
    }

    private static IEnumerable<Edit> OfOperation(JsonElement operation, AttributeDefinition resource, RelateLimits limits)
    {
        var kind = operation.NamedText("op")?.ToUpperInvariant() switch
        {
            "ADD" => EditKind.Add,
            "REPLACE" => EditKind.Replace,
            "REMOVE" => EditKind.Remove,
            _ => throw ScimException.InvalidSyntax("Each operation needs an \"op\" of add, replace or remove."),
        };
        var value = operation.Named("value");
        if (kind != EditKind.Remove && value.ValueKind == JsonValueKind.Undefined)
        {
            throw ScimException.InvalidValue("An operation that adds or replaces needs a \"value\".");
        }

        if (operation.NamedText("path") is not { Length: > 0 } path)
        {
            return kind == EditKind.Remove
                ? throw ScimException.NoTarget("An operation that removes needs a \"path\".")
                : OfAttributes(kind, value, resource, limits);
        }

        // Entra patches its custom attributes beside "active". Refusing them would leave a disabled user signed in.
        if (Urns.IsForeign(path))
        {
            return [];
        }

        var target = PatchTarget.Parse(path, resource, limits);
        return target.Mutability switch
        {
            Mutability.ReadWrite => [new Edit(kind, target, value)],
            Mutability.WriteOnly => [],
            _ => throw ScimException.Mutability($"{Quote.Text(path)} cannot be changed."),
        };
    }

    /// <summary>True if it takes away all that its target names, rather than the values in a list.</summary>
    public bool Clears => Kind != EditKind.Add && Value.IsMissing();
}
