namespace Relate.Model;

/// <summary>
/// How a system object holds the events that it subscribes to: <c>["deal.created", "note.*"]</c>. A migration that renames an
/// object finds such fields by this type, and renames the object in them.
/// </summary>
internal sealed class EventPatternsType(Field former) : JsonType
{
    /// <summary>Stands for any object, any kind of change, or both.</summary>
    public const string Everything = "*";

    /// <summary>The field in which the migration keeps the patterns that it has replaced.</summary>
    public Field Former => former;
}
