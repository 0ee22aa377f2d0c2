using System.Text.Json;

namespace Relate;

/// <summary>In the order in which values of different kinds sort.</summary>
internal enum ValueKind
{
    Missing,
    Boolean,
    Number,
    Date,
    Text,
    Json,
}

/// <summary>What an attribute holds. The default is the missing value.</summary>
internal readonly record struct Value : IComparable<Value>
{
    private static readonly object True = true;
    private static readonly object False = false;

    private readonly object? content;

    private Value(ValueKind kind, object content)
    {
        Kind = kind;
        this.content = content;
    }

    public static Value Missing => default;

    public ValueKind Kind { get; }

    public bool IsMissing => Kind == ValueKind.Missing;

    /// <summary>True if it is missing or empty text. Neither meets <c>required</c>, and neither can be a duplicate.</summary>
    public bool IsBlank => content is null or "";

    public bool Boolean => (bool)content!;

    public ExactNumber Number => (ExactNumber)content!;

    /// <summary>A number that the engine itself stored, and so knows to be whole.</summary>
    public long Int64 => Number.TryGetInt64(out var whole) ? whole : throw new OverflowException();

    public DateTimeOffset Date => (DateTimeOffset)content!;

    /// <summary>The text, or for <see cref="ValueKind.Json"/> the JSON.</summary>
    public string Text => (string)content!;

    /// <summary>0 for the kinds whose values are always short.</summary>
    public int TextLength => (content as string)?.Length ?? 0;

    /// <summary>The JSON that a value of the kind <see cref="ValueKind.Json"/> holds; undefined if it is missing.</summary>
    public JsonElement ToElement() => IsMissing ? default : JsonText.Parse(System.Text.Encoding.UTF8.GetBytes(Text));

    public static implicit operator Value(string? text) => text is null ? Missing : new(ValueKind.Text, text);

    public static implicit operator Value(bool boolean) => new(ValueKind.Boolean, boolean ? True : False);

    public static implicit operator Value(ExactNumber number) => new(ValueKind.Number, number);

    public static implicit operator Value(long number) => new(ValueKind.Number, new ExactNumber(number));

    public static implicit operator Value(DateTimeOffset date) => new(ValueKind.Date, Instants.Truncate(date));

    /// <summary>Any JSON, kept as it is apart from white space.</summary>
    public static Value OfJson(JsonElement json) =>
        json.ValueKind is JsonValueKind.Undefined or JsonValueKind.Null
            ? Missing
            : OfJson(JsonText.Write(json, static (writer, element) => element.WriteTo(writer)));

    public static Value OfJson(ReadOnlySpan<byte> json) => new(ValueKind.Json, System.Text.Encoding.UTF8.GetString(json));

    /// <summary>Orders text by code point. UTF-16 order would put the astral planes below U+E000.</summary>
    public static int CompareText(string left, string right)
    {
        var common = left.AsSpan().CommonPrefixLength(right);
        return common == left.Length || common == right.Length
            ? left.Length.CompareTo(right.Length)
            : Rank(left[common]).CompareTo(Rank(right[common]));

        static int Rank(char unit) => char.IsSurrogate(unit) ? unit + 0x10000 : unit;
    }

    public int CompareTo(Value other) => Kind switch
    {
        _ when Kind != other.Kind => ((int)Kind).CompareTo((int)other.Kind),
        ValueKind.Missing => 0,
        ValueKind.Boolean => Boolean.CompareTo(other.Boolean),
        ValueKind.Number => Number.CompareTo(other.Number),
        ValueKind.Date => Date.CompareTo(other.Date),
        _ => CompareText(Text, other.Text),
    };

    public void WriteTo(Utf8JsonWriter writer)
    {
        switch (Kind)
        {
            case ValueKind.Missing:
                writer.WriteNullValue();
                break;
            case ValueKind.Text or ValueKind.Date:
                writer.WriteStringValue(ToString());
                break;
            default:
                writer.WriteRawValue(ToString(), skipInputValidation: true);
                break;
        }
    }

    /// <summary>The value as JSON spells it, without quotes.</summary>
    public override string ToString() => Kind switch
    {
        ValueKind.Missing => "null",
        ValueKind.Boolean => Boolean ? "true" : "false",
        ValueKind.Number => Number.ToString(),
        ValueKind.Date => Instants.Format(Date),
        _ => Text,
    };
}
