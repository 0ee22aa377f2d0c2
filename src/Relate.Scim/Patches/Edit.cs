using System.Text.Json;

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
    /// <summary>Reads the body of a POST or PUT. What cannot be set is passed over (RFC 7644 sections 3.3 and 3.5.1).</summary>
    public static IEnumerable<Edit> OfResource(JsonElement attributes, AttributeDefinition resource, RelateLimits limits) =>
        OfKeys(EditKind.Replace, attributes, resource, limits).Where(edit => edit.Target.Mutability == Mutability.ReadWrite);

    /// <summary>Reads a PatchOp message, or its bare list of operations, as a bulk request may have it.</summary>
    /// <exception cref="ScimException">An operation would change what is read-only in the resource of this id.</exception>
    public static IEnumerable<Edit> OfPatch(JsonElement message, string id, AttributeDefinition resource, RelateLimits limits)
    {
        var operations = message.ValueKind == JsonValueKind.Array ? message : message.Named("Operations");
        return operations.ValueKind == JsonValueKind.Array && operations.GetArrayLength() > 0
            ? operations.EnumerateArray().SelectMany(operation => OfOperation(operation, id, resource, limits)).Where(IsStored)
            : throw ScimException.InvalidSyntax("A PATCH needs \"Operations\", a list with at least one operation.");
    }

    /// <summary>An edit for each key, which may be any path. Keys that name no attribute are passed over.</summary>
    private static IEnumerable<Edit> OfKeys(
        EditKind kind, JsonElement attributes, AttributeDefinition resource, RelateLimits limits) =>
        from property in attributes.Properties("A resource, or the value of an operation that has no path,")
        where AttributePath.Find(resource, property.Name.Split('[', 2)[0]) is not null
        select new Edit(kind, PatchTarget.Parse(property.Name, resource, limits), property.Value);

    private static bool IsStored(Edit edit) => edit.Target.Mutability switch
    {
        Mutability.ReadWrite => true,
        Mutability.WriteOnly => false,
        _ => throw ScimException.Mutability($"{Quote.Text(edit.Target.Text)} cannot be changed."),
    };

    /// <summary>True for a read-only value that changes nothing, such as the id that Okta sends with a new name.</summary>
    private static bool IsEcho(Edit edit, string id) => edit.Target.Path.Steps[0].Name switch
    {
        "schemas" or "meta" => true,
        "id" => edit.Value.ToString() == id,
        UserAttributes.Groups => AttributeValues.Unlisted(edit.Value).IsMissing(),
        _ => false,
    };

    private static IEnumerable<Edit> OfOperation(
        JsonElement operation, string id, AttributeDefinition resource, RelateLimits limits)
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
                : OfKeys(kind, value, resource, limits).Where(edit => !IsEcho(edit, id));
        }

        // Entra patches its custom attributes beside "active". Refusing them would leave a disabled user signed in.
        return Urns.IsForeign(path) ? [] : [new Edit(kind, PatchTarget.Parse(path, resource, limits), value)];
    }

    /// <summary>True if the edit removes its whole target, and not just some listed values.</summary>
    public bool Clears => Kind != EditKind.Add && Value.IsMissing();
}
