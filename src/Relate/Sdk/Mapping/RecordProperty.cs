using System.Reflection;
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
    public AttributeType NaturalType => field ??= TypeOf(Type);

    public static bool IsScalar(Type type) => TypeOf(Nullable.GetUnderlyingType(type) ?? type).IsComparable;

    public void Clear(RelateRecord record) => info.Set?.Invoke(record, null);

    /// <summary>Why the property cannot stand for the attribute, or null if it can.</summary>
    public string? MisfitWith(Field attribute)
    {
        var (held, stored) = (NaturalType.Kind, attribute.Type.Kind);
        held = Type == typeof(DateOnly) && attribute.Type is DayType ? stored : held;
        if (held != stored && held != ValueKind.Json && stored != ValueKind.Json)
        {
            return $"{Member.Name} is {Type.Name}, which cannot hold {attribute.Type.Name}.";
        }

        if (!IsNullable && !attribute.IsRequired)
        {
            return $"{attribute} is optional, so {Member.Name} must be nullable.";
        }

        return NaturalType is SelectType members && attribute.Type is SelectType select
            && members.Choices.Except(select.Choices).ToList() is { Count: > 0 } unknown
            ? $"{Type.Name} has {Quote.List(unknown)}, but {attribute} is {select.Expected}. "
                + "[JsonStringEnumMemberName] renames a member."
            : null;
    }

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
