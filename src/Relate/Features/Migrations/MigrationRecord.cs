using System.Text.Json.Nodes;
using Relate.Model;

namespace Relate;

/// <summary>A record on its way through a migration. It is plain JSON, since between two schemas it obeys neither.</summary>
public sealed class MigrationRecord
{
    internal MigrationRecord(StoredRecord stored, string objectName)
    {
        Stored = stored;
        Origin = objectName;
        Id = stored.Id;
    }

    /// <summary>A record that the migration makes. It keeps the dates that <paramref name="json"/> has.</summary>
    internal MigrationRecord(string id, JsonObject json, DateTimeOffset now)
    {
        Id = id;
        Json = json;
        json[Field.Id.Name] = id;
        json[Field.CreatedAt.Name] ??= Instants.Format(now);
        json[Field.UpdatedAt.Name] ??= json[Field.CreatedAt.Name]!.DeepClone();
        json[Field.Revision.Name] = 1;
    }

    /// <summary>The record's id, which no step changes.</summary>
    public string Id { get; }

    /// <summary>The names of the attributes that have a value.</summary>
    public IReadOnlyList<string> Fields =>
        [.. Json.Where(entry => entry.Value is not null && !Field.IsBuiltInName(entry.Key)).Select(entry => entry.Key)];

    /// <summary>The record as it is stored now, or null if the migration made it.</summary>
    internal StoredRecord? Stored { get; }

    /// <summary>The object that it is stored under now.</summary>
    internal string? Origin { get; }

    /// <summary>A removed record stays in the stream, unseen by later steps, so that what refers to it can follow.</summary>
    internal bool IsRemoved { get; private set; }

    /// <summary>True once a fault has been noted for it, after which further ones would only be noise.</summary>
    internal bool IsFaulty { get; set; }

    internal bool IsLive => !IsRemoved && !IsFaulty;

    internal JsonObject Json => field ??= Parse(Stored!.Json)!.AsObject();

    /// <summary>An attribute, or for reading also <c>id</c>, <c>createdAt</c> or <c>updatedAt</c>. Null means no value.</summary>
    /// <exception cref="ArgumentException">A field that the server keeps is set.</exception>
    public JsonNode? this[string field]
    {
        get => Json[field];
        set
        {
            if (Field.IsBuiltInName(field))
            {
                throw new ArgumentException($"{field} is kept by the server, and a migration cannot change it.");
            }

            if (value is null)
            {
                Json.Remove(field);
            }
            else
            {
                Json[field] = Copy(value);
            }
        }
    }

    /// <summary>Deletes the record. Refs to it are treated as their <c>onDelete</c> says.</summary>
    public void Remove() => IsRemoved = true;

    internal static byte[] Bytes(JsonNode node) => JsonText.Write(node, static (writer, json) => json.WriteTo(writer));

    /// <summary>Going through text makes a value read the same, whichever .NET type it was made from.</summary>
    internal static JsonNode? Copy(JsonNode? node) => node is null ? null : Parse(Bytes(node));

    internal static JsonNode? Parse(ReadOnlySpan<byte> json) =>
        JsonNode.Parse(json, documentOptions: new() { MaxDepth = JsonText.MaxDepth });
}
