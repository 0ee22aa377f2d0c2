using System.Text.Json.Nodes;

namespace Relate.Sdk;

/// <summary>The place in relate.json that a <see cref="SchemaAttribute"/> adds to.</summary>
/// <param name="Class">The class that is being declared.</param>
/// <param name="Object">Its entry in <c>objects</c>.</param>
/// <param name="Property">The property that is marked, or null if the class is.</param>
internal sealed record Declaration(RecordClass Class, JsonObject Object, RecordProperty? Property)
{
    /// <summary>The entry of whatever is marked.</summary>
    public JsonObject Entry => Property is null ? Object : Object["attributes"]![Property.Name]!.AsObject();

    public string Subject => Property is null ? Class.Type.Name : $"{Class.Type.Name}.{Property.Member.Name}";

    /// <summary>A name that is no property's is passed on, for the schema's reader to fault.</summary>
    public string FieldNameOf(string memberName) => Class.FieldNameOf(memberName) ?? memberName;

    /// <summary>Sets a key of the object to the marked property's name.</summary>
    public void NameAs(string key) => Object[key] = Object[key] is { } other
        ? throw new InvalidSchemaException($"{Subject} cannot be the {key} of its object, since {other} already is.", [])
        : Property!.Name;

    public void Append(string key, IEnumerable<string> names) =>
        (Object[key] ??= new JsonArray()).AsArray().Add(new JsonArray([.. names.Select(name => JsonValue.Create(name))]));
}
