using System.Buffers;
using System.Text.Encodings.Web;
using System.Text.Json;

namespace Relate;

/// <summary>Writes and reads the JSON that the engine itself produces.</summary>
internal static class JsonText
{
    /// <summary>Room for the deepest input that the limits allow, inside the engine's own envelopes.</summary>
    public const int MaxDepth = 128;

    private const int LargestKeptBuffer = 64 * 1024;

    [ThreadStatic]
    private static Scratch? idle;

    /// <summary>Text stays legible: the output is only ever stored, or served as JSON, never placed in HTML.</summary>
    public static JsonWriterOptions WriterOptions { get; } = new()
    {
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
        MaxDepth = MaxDepth,
    };

    public static byte[] Write<TState>(TState state, Action<Utf8JsonWriter, TState> write)
    {
        // Take the buffer out of the field while it is in use, so that a nested call to Write gets one of its own.
        var scratch = idle ?? new Scratch();
        idle = null;
        write(scratch.Writer, state);
        scratch.Writer.Flush();
        var json = scratch.Buffer.WrittenSpan.ToArray();

        if (scratch.Buffer.Capacity <= LargestKeptBuffer)
        {
            scratch.Buffer.ResetWrittenCount();
            scratch.Writer.Reset();
            idle = scratch;
        }

        return json;
    }

    public static byte[] Write(Action<Utf8JsonWriter> write) => Write(write, static (writer, action) => action(writer));

    /// <summary>Writes one JSON object, whose properties come from <paramref name="write"/>.</summary>
    public static byte[] WriteObject<TState>(TState state, Action<Utf8JsonWriter, TState> write) =>
        Write((state, write), static (writer, call) =>
        {
            writer.WriteStartObject();
            call.write(writer, call.state);
            writer.WriteEndObject();
        });

    public static byte[] WriteObject(Action<Utf8JsonWriter> write) => WriteObject(write, static (writer, all) => all(writer));

    /// <summary>Writes a property whose value is valid JSON already.</summary>
    public static void WriteJson(this Utf8JsonWriter writer, string name, ReadOnlySpan<byte> json)
    {
        writer.WritePropertyName(name);
        writer.WriteRawValue(json, skipInputValidation: true);
    }

    /// <summary>
    /// Copies JSON values into the empty array that ends <paramref name="json"/>, with one allocation of the exact size.
    /// </summary>
    public static byte[] FillLastArray(ReadOnlySpan<byte> json, IReadOnlyCollection<byte[]> items)
    {
        var end = "]}"u8;
        var filled = new byte[json.Length + items.Sum(item => item.Length) + Math.Max(0, items.Count - 1)];
        json.CopyTo(filled);
        var at = json.Length - end.Length;
        foreach (var item in items)
        {
            item.CopyTo(filled, at);
            at += item.Length;
            filled[at++] = (byte)',';
        }

        end.CopyTo(filled.AsSpan(^end.Length));
        return filled;
    }

    public static Utf8JsonReader Reader(ReadOnlySpan<byte> json) => new(json, new JsonReaderOptions { MaxDepth = MaxDepth });

    public static JsonElement Parse(ReadOnlySpan<byte> json) =>
        JsonElement.Parse(json, new JsonDocumentOptions { MaxDepth = MaxDepth });

    /// <summary>The property, or an element whose kind is <see cref="JsonValueKind.Undefined"/>.</summary>
    public static JsonElement Optional(this JsonElement element, string name) =>
        element.ValueKind == JsonValueKind.Object && element.TryGetProperty(name, out var value) ? value : default;

    public static bool IsMissing(this JsonElement element) => element.ValueKind is JsonValueKind.Undefined or JsonValueKind.Null;

    public static void WriteTexts(this Utf8JsonWriter writer, string name, IEnumerable<string> texts)
    {
        writer.WritePropertyName(name);
        writer.WriteTexts(texts);
    }

    public static void WriteTexts(this Utf8JsonWriter writer, IEnumerable<string> texts)
    {
        writer.WriteStartArray();
        foreach (var text in texts)
        {
            writer.WriteStringValue(text);
        }

        writer.WriteEndArray();
    }

    /// <summary>Writes an object that has these properties.</summary>
    public static void WriteObject(this Utf8JsonWriter writer, IEnumerable<JsonProperty> properties)
    {
        writer.WriteStartObject();
        foreach (var property in properties)
        {
            property.WriteTo(writer);
        }

        writer.WriteEndObject();
    }

    public static void WriteArray(this Utf8JsonWriter writer, IEnumerable<JsonElement> items)
    {
        writer.WriteStartArray();
        foreach (var item in items)
        {
            item.WriteTo(writer);
        }

        writer.WriteEndArray();
    }

    /// <summary>Writes an array with one object for each item.</summary>
    public static void WriteObjects<T>(this Utf8JsonWriter writer, string name, IEnumerable<T> items, Action<T> writeProperties)
    {
        writer.WriteStartArray(name);
        foreach (var item in items)
        {
            writer.WriteStartObject();
            writeProperties(item);
            writer.WriteEndObject();
        }

        writer.WriteEndArray();
    }

    /// <summary>Leaves the property out if the text is null.</summary>
    public static void WriteOptional(this Utf8JsonWriter writer, string name, string? text)
    {
        if (text is not null)
        {
            writer.WriteString(name, text);
        }
    }

    private sealed class Scratch
    {
        public Scratch() => Writer = new Utf8JsonWriter(Buffer, WriterOptions);

        public ArrayBufferWriter<byte> Buffer { get; } = new(1024);

        public Utf8JsonWriter Writer { get; }
    }
}
