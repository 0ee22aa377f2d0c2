using System.Text;
using System.Text.Json;

namespace Relate.Model;

/// <summary>An attribute of an object, or one of the fields that every record has.</summary>
internal sealed class Field(string name, AttributeType type)
{
    /// <summary>Holds the counts of a record's relations, in a reply that asks for them. It is never stored.</summary>
    public const string CountsName = "_counts";

    private readonly int nameHash = name.GetHashCode(StringComparison.Ordinal);

    public static Field Id { get; } = new("id", TextType.Instance) { IsRequired = true };

    public static Field CreatedAt { get; } = new("createdAt", DateType.Instance) { IsRequired = true };

    public static Field UpdatedAt { get; } = new("updatedAt", DateType.Instance) { IsRequired = true };

    public static Field Revision { get; } = new("_rev", NumberType.Instance) { IsRequired = true };

    /// <summary>The object of a record that is in a family. It is not stored, since the key of its row says it.</summary>
    public static Field Object { get; } = new("_object", TextType.Instance) { IsRequired = true };

    /// <summary>In the order in which a record's JSON holds them, before its attributes.</summary>
    public static IReadOnlyList<Field> BuiltIn { get; } = [Id, CreatedAt, UpdatedAt, Revision];

    public static bool IsBuiltInName(string name) => BuiltIn.Any(field => field.Name == name);

    /// <summary>Equates the fields that a parent and its child each have for an inherited attribute.</summary>
    public static IEqualityComparer<Field> ByName { get; } =
        EqualityComparer<Field>.Create((left, right) => left?.Name == right?.Name, known => known.nameHash);

    public string Name => name;

    public byte[] Utf8Name { get; } = Encoding.UTF8.GetBytes(name);

    public AttributeType Type => type;

    /// <summary>True if it holds an array of values of <see cref="AttributeType.Item"/>.</summary>
    public bool IsMany { get; } = type.IsMany;

    /// <summary>With <c>many</c>, a field of the same name that holds one of the values. Otherwise this field.</summary>
    public Field Item => field ??= IsMany ? new Field(name, type.Item) : this;

    public bool IsRequired { get; init; }

    /// <summary>Null if the schema gives it no rules, label or default. It is set while the schema is being read.</summary>
    public FieldRules? Rules { get; set; }

    /// <summary>
    /// Set if a C# property declared the attribute and holds less than its type does, as an <c>int</c> or a <c>DateOnly</c>.
    /// For a value that the property cannot hold, it says what the value must be; for any other it gives null.
    /// </summary>
    public Func<Value, string?>? PropertyCheck { get; set; }

    public FieldPolicy Policy { get; init; }

    /// <summary>Set for a ref to one object, whose value is a bare id.</summary>
    public RefType? Ref => type as RefType;

    /// <summary>Set for any ref, even a polymorphic one or one with <c>many</c>.</summary>
    public ReferenceType? Reference => type.Item as ReferenceType;

    /// <summary>True for a <c>blob</c> or a <c>file</c>. The comparable form of each is the hash.</summary>
    public bool NamesBlobs => type.Item is BlobType or FileType;

    public bool NamesUsers => type.Item is UserType;

    /// <summary>Whether all that <paramref name="other"/> lets a record hold is allowed here too.</summary>
    public bool Includes(Field other) => type.Includes(other.Type) && (other.IsRequired || !IsRequired);

    /// <summary>Writes what decides which values can be stored, as relate.json spells it.</summary>
    public void WriteShape(Utf8JsonWriter writer)
    {
        writer.WriteStartObject(name);
        writer.WriteString("type", type.Item.Name);
        type.WriteOptions(writer);
        if (IsRequired)
        {
            writer.WriteBoolean("required", true);
        }

        writer.WriteEndObject();
    }

    public override string ToString() => name;
}
