using System.Text.Json;
using System.Text.Json.Nodes;
using Relate.Model;

namespace Relate.Migrations;

/// <summary>
/// The <c>convert</c> step of a migration file. It never guesses: "12 kg" is no number, and 01/02/2024 no date.
/// </summary>
/// <param name="Type">What values are to become, if they are not only to be mapped.</param>
/// <param name="Map">New values, by the spelling of old ones.</param>
/// <param name="Otherwise">What takes the place of a value that cannot be converted. Undefined if that is a fault.</param>
internal sealed record Conversion(AttributeType? Type, Dictionary<string, JsonElement> Map, JsonElement Otherwise)
{
    /// <summary>Says on which day an instant falls. Without one, only midnight in UTC becomes a <c>day</c>.</summary>
    private TimeZoneInfo? Zone { get; init; }

    /// <summary>The name for a <c>file</c> that is made of a bare hash.</summary>
    private string FileName { get; init; } = "";

    private NamedThings? Named { get; init; }

    /// <summary>True if the values are ids that the server wrote, which stay even if their users are gone.</summary>
    private bool IsOwner { get; init; }

    /// <summary>Set if each value is to become an array. The items are then what is converted.</summary>
    private ToMany? Arrays { get; init; }

    public static MigrationStep Read(StepSource step)
    {
        var node = step.Node;
        if (!node["to"].Exists && !node["map"].Exists && !node[ManyType.Key].Exists)
        {
            node.Fault("Give the type to convert \"to\", a \"map\" from old values to new ones, \"many\", or several of these.");
        }

        var plain = AttributeType.ByName.Values.Where(type => type is not (SelectType or ReferenceType))
            .Select(type => type.Name);
        var conversion = new Conversion(
            node["to"].OneOf("type", plain) is { } name ? AttributeType.ByName[name] : null,
            node["map"].Entries().ToDictionary(entry => entry.Key, entry => entry.Node.Json),
            node["otherwise"].Json);
        var field = step.Attribute("field");
        var zone = OnlyFor<DayType>("timeZone").Text() is { } zoneName
            ? node["timeZone"].Attempt(() => Days.ZoneNamed(zoneName, "timeZone"))
            : null;
        var nameFrom = OnlyFor<FileType>("nameFrom").Exists ? step.Attribute("nameFrom") : null;
        step.Reads.UnionWith(nameFrom is null ? [] : [nameFrom]);
        conversion = conversion with { Arrays = ToMany.Read(node, field) };
        return RecordSteps.Convert(step.Object, field, conversion.Convert) with
        {
            Apply = pipeline => (conversion with { Zone = zone, FileName = field }).Apply(pipeline, step.Object, field, nameFrom),
        };

        InputNode OnlyFor<T>(string key)
            where T : AttributeType, new()
        {
            if (node[key].Exists && conversion.Type is not T)
            {
                node[key].Fault($"This is only for a conversion to {new T().Name}.");
            }

            return node[key];
        }
    }

    private void Apply(Pipeline pipeline, string objectName, string field, string? nameFrom)
    {
        pipeline.Named.NeedsUsers |= Type is UserType;
        if (nameFrom is not null)
        {
            pipeline.ChangeFamily(objectName, record => NameFile(record, field, nameFrom));
        }

        var owner = pipeline.Scope.Schema.FindObject(objectName)?.OwnedBy;
        var ready = this with { Named = pipeline.Named, IsOwner = owner?.Name == field };
        var hasMany = Arrays is not null
            || pipeline.Scope.VersionsOf(objectName).Any(version => version.FindAttribute(field) is { IsMany: true });
        Arrays?.ToStep(objectName).Apply(pipeline);
        RecordSteps.Convert(objectName, field, hasMany ? ready.ConvertEach : ready.Convert, ready.ConvertOperand).Apply(pipeline);
    }

    private JsonNode? ConvertEach(JsonNode value) => value is JsonArray items
        ? new JsonArray([.. items.OfType<JsonNode>().Select(item => Convert(item)?.DeepClone()).OfType<JsonNode>()])
        : Convert(value);

    private static void NameFile(MigrationRecord record, string field, string nameFrom)
    {
        if (record[field] is JsonValue hash && record[nameFrom]?.ToString() is { } name && !string.IsNullOrWhiteSpace(name))
        {
            record[field] = new JsonObject { [NamedFile.HashKey] = hash.ToString(), [NamedFile.NameKey] = name };
        }
    }

    private JsonNode? Convert(JsonNode value) =>
        TryConvert(value, out var converted) ? converted
        : Otherwise.ValueKind != JsonValueKind.Undefined ? Formula.NodeOf(Otherwise)
        : Type is null ? value
        : throw new FormatException(
            $"{Quote.Text(value.ToString())} is not {Type.Expected}. "
            + $"Correct it, or give the step {(Type is DayType && Zone is null ? "a \"timeZone\", " : "")}"
            + "a \"map\" or an \"otherwise\".");

    /// <summary>A filter names a file by its hash, as it does a blob.</summary>
    private JsonNode? ConvertOperand(JsonNode value) =>
        Type is not FileType && TryConvert(value, out var converted) ? converted : value;

    private bool TryConvert(JsonNode value, out JsonNode? converted)
    {
        if (Map.TryGetValue(value.ToString(), out var mapped))
        {
            converted = Formula.NodeOf(mapped);
            return true;
        }

        var old = Value.OfJson(MigrationRecord.Bytes(value)).Unwrapped();
        var isBlank = Type is { Kind: not (ValueKind.Text or ValueKind.Json) } or DayType or UserType or FileType
            && old.Kind == ValueKind.Text
            && string.IsNullOrWhiteSpace(old.Text);
        var made = Type is null || isBlank ? Value.Missing : Coerce(old, Type);
        converted = Formula.NodeOf(made.ToJson());
        return isBlank || (!made.IsMissing && Type!.Allows(made));
    }

    private Value Coerce(Value old, AttributeType type) => (type.Kind, old.Kind) switch
    {
        _ when type is DayType => AsDay(old),
        (_, ValueKind.Text) when type is UserType => AsUser(old.Text.Trim()),
        (_, ValueKind.Text) when type is FileType => new NamedFile(old.Text, FileName).ToValue(),
        (_, ValueKind.Json) when type is BlobType => NamedFile.Read(old)?.Hash,
        (ValueKind.Boolean, _) => ((Value)old.ToString().Trim()).AsYesOrNo() is { } answer ? answer : Value.Missing,
        (ValueKind.Number, ValueKind.Boolean) => old.Boolean ? 1L : 0L,
        (ValueKind.Number, ValueKind.Text) => ((Value)old.Text.Trim()).As(type),

        // Text such as 20240102 is not taken for milliseconds.
        (ValueKind.Date, ValueKind.Text) => Instants.TryParse(old.Text.Trim(), out var date) ? date : Value.Missing,
        _ => old.As(type),
    };

    private Value AsDay(Value old) =>
        old.Kind == ValueKind.Text && DayType.Instance.TryParse(old.Text.Trim(), out var day) ? day
        : Coerce(old, DateType.Instance) is not { Kind: ValueKind.Date } instant ? Value.Missing
        : Zone is null ? DayType.BegunBy(instant.Date)
        : DayType.Of(instant.Date, Zone);

    private Value AsUser(string text) => Named!.IsCaller(text) ? text : Named.UserAt(text) ?? (IsOwner ? text : null);
}
