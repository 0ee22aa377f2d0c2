using System.Text.Json;

namespace Relate;

/// <summary>
/// A place in relate.json or in a request. Reading through it notes each fault with its path and carries on, so that
/// one run lists them all.
/// </summary>
internal readonly struct InputNode(JsonElement json, string path, List<ValidationIssue> faults)
{
    /// <summary>A request can hold far more than anyone wants listed.</summary>
    private const int MaxFaults = 1000;

    public JsonElement Json => json;

    public string Path => path;

    public bool Exists => json.ValueKind != JsonValueKind.Undefined;

    public InputNode this[string key] => Child(key, json.Optional(key));

    /// <summary>Reads an object that a caller sent.</summary>
    /// <exception cref="RecordValidationException">It is no object, or <paramref name="read"/> noted faults.</exception>
    public static T Read<T>(JsonElement json, Func<InputNode, T> read)
    {
        if (json.ValueKind != JsonValueKind.Object)
        {
            throw new RecordValidationException(null, "The input must be a JSON object.");
        }

        var faults = new List<ValidationIssue>();
        var result = read(new InputNode(json, "", faults));
        RecordValidationException.ThrowIfAny(
            faults.ConvertAll(fault => fault with { Message = $"{fault.Path}: {fault.Message}" }));
        return result;
    }

    /// <summary>Other JSON, whose faults are noted as if it stood here.</summary>
    public InputNode Holding(JsonElement other) => new(other, path, faults);

    /// <summary>A child that counts as absent when it is null.</summary>
    public InputNode Optional(string key) => json.Optional(key).IsMissing() ? Child(key, default) : this[key];

    /// <summary>Reads text that must be there and not be empty.</summary>
    public string RequiredText()
    {
        var text = Required().Text();
        if (text is "")
        {
            Fault("This cannot be empty.");
        }

        return text ?? "";
    }

    public void Fault(string message)
    {
        if (faults.Count < MaxFaults)
        {
            faults.Add(new ValidationIssue(path, message));
        }
    }

    /// <summary>Runs a parser that throws. What it throws becomes a fault of this place, and the result is then null.</summary>
    public T? Attempt<T>(Func<T> read)
        where T : class
    {
        try
        {
            return read();
        }
        catch (RelateException error)
        {
            Fault(error.Message);
            return null;
        }
    }

    /// <summary>Checks that this is an object with none but the <paramref name="known"/> keys.</summary>
    /// <returns>False if it is absent or not an object.</returns>
    public bool HasOnly(params IReadOnlyCollection<string> known)
    {
        foreach (var (key, node) in Entries().Where(entry => !known.Contains(entry.Key)).Take(MaxFaults))
        {
            node.Fault($"Unknown key. {Quote.Suggestion(key, known)}");
        }

        return json.ValueKind == JsonValueKind.Object;
    }

    /// <summary>Notes a fault if this is absent.</summary>
    public InputNode Required()
    {
        if (!Exists)
        {
            Fault("This is required.");
        }

        return this;
    }

    public List<(string Key, InputNode Node)> Entries()
    {
        var entries = new List<(string, InputNode)>();
        var seen = new HashSet<string>();
        var properties = Is(JsonValueKind.Object, "an object") ? json.EnumerateObject() : Enumerable.Empty<JsonProperty>();
        foreach (var property in properties)
        {
            var child = Child(property.Name, property.Value);
            if (seen.Add(property.Name))
            {
                entries.Add((property.Name, child));
            }
            else
            {
                child.Fault("This key appears twice.");
            }
        }

        return entries;
    }

    public List<InputNode> Items()
    {
        var items = new List<InputNode>();
        foreach (var item in Is(JsonValueKind.Array, "an array") ? json.EnumerateArray() : Enumerable.Empty<JsonElement>())
        {
            items.Add(new InputNode(item, $"{path}[{items.Count}]", faults));
        }

        return items;
    }

    public string? Text() => Is(JsonValueKind.String, "text") ? json.GetString() : null;

    /// <summary>Reads an object of any shape. The element is undefined if there is none.</summary>
    public JsonElement Object() => Is(JsonValueKind.Object, "an object") ? json : default;

    public bool? Boolean() =>
        json.ValueKind == JsonValueKind.False ? false : Is(JsonValueKind.True, "true or false") ? true : null;

    public int? Integer(int least, int most)
    {
        if (json.ValueKind == JsonValueKind.Number && json.TryGetInt32(out var number) && number >= least && number <= most)
        {
            return number;
        }

        Mistyped($"a whole number from {least} to {most}");
        return null;
    }

    /// <summary>Reads text that must be one of <paramref name="known"/>, each of which is a <paramref name="kind"/>.</summary>
    public string? OneOf(string kind, IEnumerable<string> known)
    {
        var text = Text();
        if (text is null || known.Contains(text))
        {
            return text;
        }

        Fault(Quote.Unknown(kind, text, known));
        return null;
    }

    /// <summary>Notes that what stands here, if anything does, is not what was <paramref name="expected"/>.</summary>
    public void Mistyped(string expected) => Is(JsonValueKind.Undefined, expected);

    private InputNode Child(string key, JsonElement value) =>
        new(value, path.Length == 0 ? Quote.Shorten(key) : $"{path}.{Quote.Shorten(key)}", faults);

    private bool Is(JsonValueKind kind, string expected)
    {
        if (Exists && json.ValueKind != kind)
        {
            Fault($"This must be {expected}.");
        }

        return json.ValueKind == kind;
    }
}
