using System.Text.Json;
using Relate.Lists;

namespace Relate;

/// <summary>A named set of one object's records. <see cref="RecordQuery{T}.InList"/> reads them.</summary>
public sealed class RecordList
{
    private readonly SavedList stored;

    internal RecordList(SavedList stored) => this.stored = stored;

    /// <summary>Names it in every other call.</summary>
    public string Id => stored.Id;

    /// <summary>What people call it. Two lists may share a name.</summary>
    public string Name => stored.Record[SavedList.NameField].Text;

    /// <summary>The object whose records it holds.</summary>
    public string Object => stored.ObjectName;

    /// <summary>What a dynamic list matches; null for a static one, whose records are added by hand.</summary>
    public JsonElement? Filter => stored.IsStatic ? null : stored.Record[SavedList.FilterField].ToElement();

    /// <summary>When it was created.</summary>
    public DateTimeOffset CreatedAt => stored.Record.CreatedAt;

    /// <summary>When its name or filter last changed.</summary>
    public DateTimeOffset UpdatedAt => stored.Record.UpdatedAt;
}
