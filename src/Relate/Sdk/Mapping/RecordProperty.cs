using System.Reflection;
using System.Text.Json;
using System.Text.Json.Serialization.Metadata;
using Relate.Model;

namespace Relate.Sdk;

/// <summary>A property of a record's class, and the attribute that it stands for.</summary>
internal sealed class RecordProperty(JsonPropertyInfo info)
{
    /// <summary>The name in the schema.</summary>
    public string Name => info.Name;

    public MemberInfo Member { get; } = (MemberInfo)info.AttributeProvider!;

    public Type Type { get; } = Nullable.GetUnderlyingType(info.PropertyType) ?? info.PropertyType;

    public bool IsNullable => info.IsGetNullable;

    public bool HasOwnConverter => info.CustomConverter is not null;

    public bool IsBuiltIn => Member.DeclaringType == typeof(RelateRecord);

    /// <summary>The type that the attribute has unless it is marked as another.</summary>
    public AttributeType NaturalType =>
        field ??= IsMarkedAsMany && ItemType is { } item ? new ManyType(TypeOf(item)) : TypeOf(Type);

    /// <summary>The type of its items, if it is a collection.</summary>
    private Type? ItemType =>
        RecordJson.Options.GetTypeInfo(Type) is { Kind: JsonTypeInfoKind.Enumerable } list ? list.ElementType : null;

    private bool IsMarkedAsMany =>
        Member.GetCustomAttributes<SchemaAttribute>().Any(mark => mark is ManyAttribute or ReferenceAttribute or UserIdAttribute);

    public static bool IsScalar(Type type) => TypeOf(Nullable.GetUnderlyingType(type) ?? type).IsComparable;

    public void Clear(RelateRecord record) => info.Set?.Invoke(record, null);

    /// <summary>Gives the property an empty collection, which is how a missing array reads where null is not allowed.</summary>
    public void Empty(RelateRecord record) =>
        info.Set?.Invoke(record, JsonSerializer.Deserialize("[]"u8, Type, RecordJson.Options));

    /// <summary>Why the property cannot stand for the attribute, or null if it can.</summary>
    public string? MisfitWith(Field attribute)
    {
        var (held, stored) = (NaturalType.Kind, attribute.Type.Kind);
        held = Type == typeof(DateOnly) && attribute.Type is DayType ? stored : held;
        var fits = attribute.IsMany
            ? CanHoldArrayOf(attribute.Type.Item)
            : held == stored || held == ValueKind.Json || stored == ValueKind.Json;
        if (!fits)
        {
            return $"{Member.Name} is {Type.Name}, which cannot hold {attribute.Type.Name}.";
        }

        if (!IsNullable && !attribute.IsRequired && !(attribute.IsMany && ItemType is not null))
        {
            return $"{attribute} is optional, so {Member.Name} must be nullable.";
        }

        return NaturalType.Item is SelectType members && attribute.Type.Item is SelectType select
            && members.Choices.Except(select.Choices).ToList() is { Count: > 0 } unknown
            ? $"{Type.Name} has {Quote.List(unknown)}, but {attribute} is {select.Expected}. "
                + "[JsonStringEnumMemberName] renames a member."
            : null;
    }

    /// <summary>An array needs a collection of its items, or a type that holds any JSON.</summary>
    private bool CanHoldArrayOf(AttributeType stored) => ItemType is { } item
        ? TypeOf(item).Kind is var held && (held == stored.Kind || held == ValueKind.Json)
        : NaturalType.Kind == ValueKind.Json;

    private static AttributeType TypeOf(Type type) => Type.GetTypeCode(type) switch
    {
        _ when type.IsEnum => type.IsDefined(typeof(FlagsAttribute)) ? TextType.Instance : new SelectType(OptionsOf(type)),
        TypeCode.Boolean => BooleanType.Instance,
        TypeCode.String => TextType.Instance,
        >= TypeCode.SByte and <= TypeCode.Decimal => NumberType.Instance,
        _ when type == typeof(DateTimeOffset) || type == typeof(DateTime) || type == typeof(DateOnly) => DateType.Instance,
        _ when type == typeof(Guid) => TextType.Instance,
        _ when type == typeof(Uri) => UrlType.Instance,
        _ when type == typeof(FileRef) => FileType.Instance,
        _ => JsonType.Instance,
    };

    private static List<string> OptionsOf(Type type) =>
        [.. Enum.GetValues(type).Cast<object>().Distinct().Select(value => RecordJson.ToElement(value, type.Name).ToString())];
}
