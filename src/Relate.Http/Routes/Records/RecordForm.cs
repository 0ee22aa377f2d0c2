using System.Text.Json;
using Relate.Blobs;
using Relate.Model;

namespace Relate.Http;

/// <summary>
/// The fields of a form, which become the JSON that says the same: <c>price=1.50&amp;sold=on</c> is
/// <c>{"price": 1.5, "sold": true}</c>. Text that does not fit its type stays text, so it is refused as it would be in JSON.
/// </summary>
/// <param name="schema">The object that the route names.</param>
/// <param name="isNew">True for a create, where an empty field is left out so that its default applies.</param>
internal sealed class RecordForm(ObjectSchema schema, bool isNew) : IAsyncDisposable
{
    /// <summary>A form up to this size is not worth a file, or a wait for memory.</summary>
    public const int SmallBytes = 32 * 1024;

    /// <summary>The most unknown fields that are kept for the error. A single one already makes the write fail.</summary>
    private const int MaxUnknownFields = 100;

    private readonly OrderedDictionary<string, string> fields = [];

    /// <summary>
    /// The values of each attribute with <c>many</c>. <see cref="fields"/> has only the last that is not empty.
    /// </summary>
    private readonly Dictionary<string, List<string>> arrays = [];
    private readonly List<(Spool Spool, string? ContentType)> files = [];
    private int unknownFields;

    public void Add(string name, string text)
    {
        if (ArrayNamed(name) is { } array)
        {
            AddItem(array, text);
        }
        else if (fields.TryGetValue(name, out var earlier))
        {
            // A checkbox is often paired with a hidden field that says false, so that clearing the box sends something.
            fields[name] = Anywhere(name).Any(field => field.Type is BooleanType)
                && AsBoolean(earlier) is { } first && AsBoolean(text) is { } second
                ? (first || second).ToString()
                : throw new RecordValidationException(Quote.Shorten(name), $"{Quote.Text(name)} is given twice. Send it once.");
        }
        else if (Anywhere(name).Any() || ++unknownFields <= MaxUnknownFields)
        {
            fields[name] = text;
        }
    }

    /// <summary>Takes a file in as the value of a blob or file attribute. <see cref="UploadAsync"/> stores it.</summary>
    public async Task AddFileAsync(
        string name, string fileName, Stream content, string? contentType, CancellationToken cancellationToken)
    {
        name = ArrayNamed(name) ?? name;
        if (!Anywhere(name).Any(field => field.NamesBlobs))
        {
            var suggestion = Quote.Suggestion(name, schema.Blobs.Select(blob => blob.Name));
            throw new RecordValidationException(
                Quote.Shorten(name), $"A file needs a blob or file attribute, and {Quote.Text(name)} is not one. {suggestion}");
        }

        files.Add((await Spool.ReadAsync(content, cancellationToken), contentType));
        var hash = files[^1].Spool.Hash;

        // Some clients send the whole path that the file has on their machine.
        var file = new NamedFile(hash, fileName[(fileName.AsSpan().LastIndexOfAny('/', '\\') + 1)..]);
        Add(name, Anywhere(name).Any(field => field.Type.Item is FileType) ? file.ToValue().Text : hash);
    }

    /// <summary>
    /// Turns the fields into JSON and forgets them. Large JSON goes to a file, to wait there for memory to parse it.
    /// </summary>
    public Stream TakeJson()
    {
        var json = JsonText.Write(Write);
        fields.Clear();
        arrays.Clear();
        Stream stream = json.Length <= SmallBytes ? new MemoryStream() : Spool.CreateFile();
        stream.Write(json);
        stream.Position = 0;
        return stream;
    }

    /// <summary>Uploads the files that the form's JSON names, unless a faulty field dooms the write.</summary>
    public async Task UploadAsync(ApiCall call)
    {
        if (files.Count > 0 && RecordInput.ReadChanges(schema, call.Body).Issues.Count == 0)
        {
            foreach (var (spool, contentType) in files)
            {
                await BlobLibrary.UploadAsync(call.Session, spool.Content, contentType, call.Aborted);
            }
        }
    }

    public async ValueTask DisposeAsync()
    {
        foreach (var (spool, _) in files)
        {
            await spool.DisposeAsync();
        }
    }

    /// <summary>A browser sends "on" for a ticked checkbox that has no value of its own.</summary>
    private static bool? AsBoolean(string text) => text.ToLowerInvariant() switch
    {
        "on" => true,
        "off" => false,
        _ => BooleanType.Instance.TryParse(text, out var value) ? value.Boolean : null,
    };

    private static void WriteValue(Utf8JsonWriter writer, Field? field, string text)
    {
        if (text.Length == 0 || field?.Type.Kind != ValueKind.Json)
        {
            ValueOf(field?.Type ?? TextType.Instance, text).WriteTo(writer);
            return;
        }

        try
        {
            writer.WriteRawValue(text);
        }
        catch (JsonException error)
        {
            throw new RecordValidationException(field.Name, $"{field} is not valid JSON: {error.Message}");
        }
    }

    private static Value ValueOf(AttributeType type, string text) =>
        text.Length == 0 ? Value.Missing
        : type.Kind == ValueKind.Boolean && AsBoolean(text) is { } truth ? truth
        : type.TryParse(text, out var value) ? value
        : text;

    /// <summary>The fields of this name in the object and its descendants, since <c>_object</c> may come last.</summary>
    private IEnumerable<Field> Anywhere(string name) => schema.Members.Select(member => member.FindField(name)).OfType<Field>();

    /// <summary>The attribute with <c>many</c> that a field fills. Many clients send <c>tags</c> as <c>tags[]</c>.</summary>
    private string? ArrayNamed(string name) =>
        Anywhere(name.EndsWith("[]", StringComparison.Ordinal) ? name[..^2] : name).FirstOrDefault(field => field.IsMany)?.Name;

    /// <summary>
    /// An empty field adds no value, so a hidden one beside some checkboxes clears the array when none is ticked.
    /// </summary>
    private void AddItem(string name, string text)
    {
        fields.TryAdd(name, "");
        if (text.Length > 0)
        {
            fields[name] = text;
            arrays.TryAdd(name, []);
            arrays[name].Add(text);
        }
    }

    private void Write(Utf8JsonWriter writer)
    {
        var member = schema.Member(fields.GetValueOrDefault(Field.Object.Name));
        writer.WriteStartObject();
        foreach (var (name, text) in fields)
        {
            var field = member.FindField(name);
            if (arrays.TryGetValue(name, out var items) && (field is { IsMany: true } || items.Count > 1))
            {
                writer.WriteStartArray(name);
                items.ForEach(item => WriteValue(writer, field?.Item, item));
                writer.WriteEndArray();
            }
            else if (text.Length > 0 || !isNew || field is null)
            {
                writer.WritePropertyName(name);
                WriteValue(writer, field, text);
            }
        }

        writer.WriteEndObject();
    }
}
