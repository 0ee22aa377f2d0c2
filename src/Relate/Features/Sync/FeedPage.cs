using System.Text.Json;

namespace Relate.Sync;

/// <param name="Object">The name of the record's object.</param>
/// <param name="Id">The record's id.</param>
/// <param name="Record">Its JSON as the caller may see it, or null if it is gone from their view.</param>
internal sealed record FeedChange(string Object, string Id, byte[]? Record);

/// <param name="Changes">In the order in which to apply them.</param>
/// <param name="Next">The token that goes on from here.</param>
/// <param name="More">Whether the reader has yet to catch up.</param>
internal sealed record FeedPage(IReadOnlyList<FeedChange> Changes, string Next, bool More)
{
    public bool HasNews => Changes.Count > 0 || More;

    public byte[] ToJson() => JsonText.Write(this, static (writer, page) => page.WriteTo(writer));

    private void WriteTo(Utf8JsonWriter writer)
    {
        writer.WriteStartObject();
        writer.WriteStartArray("changes");
        foreach (var change in Changes)
        {
            writer.WriteStartObject();
            writer.WriteString("op", change.Record is null ? "delete" : "put");
            writer.WriteString("object", change.Object);
            writer.WriteString("id", change.Id);
            if (change.Record is not null)
            {
                writer.WritePropertyName("record");
                writer.WriteRawValue(change.Record, skipInputValidation: true);
            }

            writer.WriteEndObject();
        }

        writer.WriteEndArray();
        writer.WriteString("next", Next);
        writer.WriteBoolean("more", More);
        writer.WriteEndObject();
    }
}
