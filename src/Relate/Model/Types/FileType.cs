using System.Text.Json;

[assembly: Relate.Register(typeof(Relate.Model.FileType))]

namespace Relate.Model;

/// <summary>
/// A blob with a name. A caller sends <c>{"hash", "name"}</c>, and the server adds <c>size</c> and <c>contentType</c>. Filters
/// and indexes go by the hash alone, so a filter's operand is a bare hash, as it is for a <c>blob</c>.
/// </summary>
internal sealed class FileType : AttributeType
{
    public static FileType Instance { get; } = new();

    public override string Name => "file";

    public override ValueKind Kind => ValueKind.Json;

    public override string Expected =>
        $"{{\"hash\", \"name\"}}: an uploaded blob's hash and a name of 1 to {NamedFile.MaxNameLength} printable characters";

    public override Value Example =>
        new NamedFile(BlobType.Instance.Example.Text, "scan.pdf", 48213, "application/pdf").ToValue();

    public override bool NamesSomething => true;

    public override bool TryParse(JsonElement json, out Value value)
    {
        if (json.ValueKind == JsonValueKind.String)
        {
            return TryParse(json.GetString()!, out value);
        }

        value = NamedFile.Read(json)?.ToValue() ?? Value.Missing;
        return !value.IsMissing;
    }

    public override bool TryParse(string text, out Value value)
    {
        value = BlobType.IsHash(text) ? text : null;
        return !value.IsMissing;
    }

    public override bool Allows(Value value) => NamedFile.Read(value) is not null;

    public override Value Comparable(Value value) =>
        value.IsObject() && value.ToElement().Optional(NamedFile.HashKey) is { ValueKind: JsonValueKind.String } hash
            ? hash.GetString()
            : value;

    /// <summary>The same bytes under two names are two files.</summary>
    public override Value Identity(Value value) => NamedFile.Read(value) is { } file ? $"{file.Hash} {file.Name}" : value;
}
