using System.Globalization;
using System.Text.Json;
using System.Text.RegularExpressions;

[assembly: Relate.Register(typeof(Relate.Model.DateType))]

namespace Relate.Model;

/// <summary>An instant, stored and returned in UTC to the millisecond.</summary>
internal sealed partial class DateType : AttributeType
{
    public static DateType Instance { get; } = new();

    public override string Name => "date";

    public override ValueKind Kind => ValueKind.Date;

    public override string Expected => Instants.Expected;

    public override string Format => "date-time";

    public override bool IsOnCalendar => true;

    public override DateOnly? DayOf(Value value, TimeZoneInfo zone) =>
        value.Kind == ValueKind.Date ? Days.DayOf(value.Date, zone) : null;

    public override bool TryParse(JsonElement json, out Value value)
    {
        DateTimeOffset instant = default;
        var parsed = json.ValueKind == JsonValueKind.String
            ? Instants.TryParse(json.GetString()!, out instant)
            : NumberType.Instance.TryParse(json, out var number)
                && number.Number.TryGetInt64(out var milliseconds)
                && Instants.TryFromMilliseconds(milliseconds, out instant);
        value = parsed ? instant : Value.Missing;
        return parsed;
    }

    public override bool TryParse(string text, out Value value)
    {
        var parsed = long.TryParse(text, NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out var milliseconds)
            ? Instants.TryFromMilliseconds(milliseconds, out var instant)
            : Instants.TryParse(DecodedPlus().Replace(text, "+"), out instant);
        value = parsed ? instant : Value.Missing;
        return parsed;
    }

    public override Value Read(ref Utf8JsonReader reader, ReadOnlySpan<byte> json) =>
        reader.TokenType == JsonTokenType.String && reader.TryGetDateTimeOffset(out var instant)
            ? instant
            : base.Read(ref reader, json);

    /// <summary>The plus sign of an offset that was not escaped, which a query string turns into a space.</summary>
    [GeneratedRegex(@"(?<=:[0-9]{2}(?:[.,][0-9]{1,12})?) (?=[0-9]{2}(?::?[0-9]{2})?\z)")]
    private static partial Regex DecodedPlus();
}
