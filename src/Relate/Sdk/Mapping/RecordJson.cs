using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;

namespace Relate.Sdk;

/// <summary>Converts between C# values and the JSON that the engine takes and gives. Nothing is rounded on the way.</summary>
internal static class RecordJson
{
    public static JsonSerializerOptions Options { get; } = new()
    {
        PropertyNamingPolicy = JsonNamingPolicy.CamelCase,
        Encoder = JsonText.WriterOptions.Encoder,
        MaxDepth = JsonText.MaxDepth,
        TypeInfoResolver = new DefaultJsonTypeInfoResolver { Modifiers = { KeepAttributes } },
        Converters =
        {
            new JsonStringEnumConverter(JsonNamingPolicy.SnakeCaseLower),
            new ExactNumberConverter<decimal>(),
            new ExactNumberConverter<double>(),
            new ExactNumberConverter<float>(),
            new DayConverter(),
            new WholeTextConverter(),
        },
    };

    /// <summary>
    /// For filters. A <see cref="DateOnly"/> has no time there, which suits both a <c>date</c> and a <c>day</c>, and a
    /// <see cref="FileRef"/> is its hash.
    /// </summary>
    private static JsonSerializerOptions FilterOptions { get; } = ForFilters();

    /// <summary>A filter, or an operand of one.</summary>
    public static JsonElement ToFilter(object? value, string field) => Serialize(value, field, typeof(object), FilterOptions);

    /// <param name="value">Any value, written as its own type unless <paramref name="type"/> is given.</param>
    /// <param name="field">What to blame if it has no JSON.</param>
    /// <param name="type">The type whose properties are written.</param>
    public static JsonElement ToElement(object? value, string? field, Type? type = null) =>
        Serialize(value, field, type ?? typeof(object), Options);

    /// <summary>The value as the engine takes it from outside, which is within the limit on nesting.</summary>
    public static JsonElement ToInput(object? value, RelateLimits limits) =>
        JsonInput.Parse(JsonText.Write(ToElement(value, field: null).WriteTo), "The input", field: null, limits);

    /// <param name="json">The value, which may be missing.</param>
    /// <param name="subject">How a message names it.</param>
    public static TValue? Read<TValue>(JsonElement json, string subject)
    {
        try
        {
            return json.IsMissing() && default(TValue) is null ? default
                : json.IsMissing() ? throw Unfit(subject, json, typeof(TValue), cause: null)
                : json.Deserialize<TValue>(Options);
        }
        catch (JsonException error)
        {
            throw Unfit(subject, json, typeof(TValue), error);
        }
    }

    public static TValue? Read<TValue>(Value value, string subject) =>
        Read<TValue>(JsonText.Parse(JsonText.Write(value.WriteTo)), subject);

    public static object? ToPlain(JsonElement json) => json.ValueKind switch
    {
        JsonValueKind.Undefined or JsonValueKind.Null => null,
        JsonValueKind.String => json.GetString(),
        JsonValueKind.True or JsonValueKind.False => json.GetBoolean(),
        JsonValueKind.Number when ExactNumberConverter<decimal>.TryParse(json.GetRawText(), out var number) => number,
        _ => json,
    };

    /// <summary>The top-level property in a serializer's path, such as <c>$.address.city</c> or <c>$['a b']</c>.</summary>
    public static string? AttributeAt(string? path) =>
        path?.Split(['$', '.', '[', ']', '\''], StringSplitOptions.RemoveEmptyEntries).FirstOrDefault();

    public static InvalidCastException Unfit(string subject, JsonElement json, Type type, Exception? cause) => new(
        $"{subject} is {(json.IsMissing() ? "missing" : Quote.Shorten(json.GetRawText()))}, which "
        + $"{(Nullable.GetUnderlyingType(type) ?? type).Name} cannot hold exactly. Read it as a type that can.",
        cause);

    private static JsonSerializerOptions ForFilters()
    {
        var options = new JsonSerializerOptions(Options);
        options.Converters.Remove(options.Converters.OfType<DayConverter>().Single());
        options.Converters.Add(new FileHashConverter());
        return options;
    }

    private static JsonElement Serialize(object? value, string? field, Type type, JsonSerializerOptions options)
    {
        try
        {
            return JsonSerializer.SerializeToElement(value, type, options);
        }
        catch (JsonException error)
        {
            field ??= AttributeAt(error.Path) is { } member ? JsonNamingPolicy.CamelCase.ConvertName(member) : null;
            throw new RecordValidationException(field, $"{field ?? "The value"} cannot be written as JSON: {error.Message}");
        }
    }

    /// <summary>Computed properties are not attributes, and a required one may still be hidden from the caller.</summary>
    private static void KeepAttributes(JsonTypeInfo info)
    {
        if (info.Kind != JsonTypeInfoKind.Object || !info.Type.IsAssignableTo(typeof(RelateRecord)))
        {
            return;
        }

        foreach (var property in info.Properties.ToList())
        {
            property.IsRequired = false;
            if (property.Get is null || (property.Set is null && property.AssociatedParameter is null))
            {
                info.Properties.Remove(property);
            }
            else if (RecordProperty.IsScalar(property.PropertyType))
            {
                // A filter spells its values in the standard way, so the stored ones must be spelled so too.
                property.CustomConverter = null;
            }
        }
    }

    private sealed class FileHashConverter : JsonConverter<FileRef>
    {
        public override FileRef Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
            throw new NotSupportedException("Filters are only written.");

        public override void Write(Utf8JsonWriter writer, FileRef value, JsonSerializerOptions options) =>
            writer.WriteStringValue(value.Hash);
    }
}
