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

    public byte[] ToJson() => JsonText.WriteObject(this, static (writer, page) => page.WriteProperties(writer));

    private void WriteProperties(Utf8JsonWriter writer)
    {
        writer.WriteStartArray("changes");
        foreach (var change in Changes)
        {
            writer.WriteStartObject();
            writer.WriteString("op", change.Record is null ? "delete" : "put");
            writer.WriteString("object", change.Object);
            writer.WriteString("id", change.Id);
            if (change.Record is not null)
            {
                writer.WriteJson("record", change.Record);
            }

            writer.WriteEndObject();
        }

        writer.WriteEndArray();
        writer.WriteString("next", Next);
        writer.WriteBoolean("more", More);
    }
}
