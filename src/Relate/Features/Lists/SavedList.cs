using Relate.Model;

namespace Relate.Lists;

/// <summary>
/// A named set of one object's records: chosen by hand if it is static, and by a saved filter if it is dynamic.
/// </summary>
internal readonly record struct SavedList(StoredRecord Record)
{
    public const string Static = "static";
    public const string Dynamic = "dynamic";

    public static readonly Field NameField = new("name", TextType.Instance);
    public static readonly Field ObjectField = new("object", TextType.Instance);
    public static readonly Field TypeField = new("type", TextType.Instance);
    public static readonly Field FilterField = new("filter", JsonType.Instance);
    public static readonly Field OwnerField = new("owner", TextType.Instance);

    public static ObjectSchema Schema { get; } = new("_list", [NameField, ObjectField, TypeField, FilterField, OwnerField])
    {
        Indexes = [IndexDefinition.NewestFirst],
    };

    public static IReadOnlyList<string> Types { get; } = [Static, Dynamic];

    public string Id => Record.Id;

    public string ObjectName => Record[ObjectField].Text;

    public bool CrossesRelations => !IsStatic && Quantifiers.AreIn(Record[FilterField].ToElement());

    public bool IsStatic => Record[TypeField] == Static;

    /// <summary>The id of the caller who made it.</summary>
    public string Owner => Record[OwnerField].Text;

    public byte[] ToJson() => JsonText.WriteObject(Record, static (writer, list) =>
        list.WriteFields(writer, Field.Id, NameField, ObjectField, TypeField, FilterField, Field.CreatedAt, Field.UpdatedAt));
}
