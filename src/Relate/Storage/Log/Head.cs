using System.Collections.Immutable;
using System.Text;
using System.Text.Json;

namespace Relate.Storage;

/// <summary>The one row that every commit of a workspace replaces, under its ETag.</summary>
/// <param name="Epoch">The id of the first commit. It tells a workspace from an earlier one of the same name.</param>
/// <param name="Sequence">The number of the latest commit.</param>
/// <param name="CommitId">The id of the latest commit.</param>
/// <param name="Counts">How many records each object has.</param>
/// <param name="Pending">While a large commit is being applied, how many of its rows are done.</param>
internal sealed record Head(
    string Epoch,
    long Sequence,
    string CommitId,
    ImmutableSortedDictionary<string, long> Counts,
    int? Pending = null)
{
    public const int FormatVersion = 1;

    public static Head Empty { get; } = new("", 0, "", ImmutableSortedDictionary.Create<string, long>(StringComparer.Ordinal));

    /// <summary>What the head row holds while a backup is being restored. Any instance that reads it refuses to serve.</summary>
    public static byte[] RestoreNotice(string restoreId) => Encoding.UTF8.GetBytes($$"""{"restore":"{{restoreId}}"}""");

    public static bool IsRestoreNotice(byte[] json) => json.AsSpan().StartsWith("{\"restore\":"u8);

    public static Head Parse(byte[] json)
    {
        if (IsRestoreNotice(json))
        {
            throw new StoreUnavailableException(
                "The workspace is being restored from a backup. If that was cut short, run `relate restore` again.");
        }

        var head = JsonText.Parse(json);
        var format = head.GetProperty("format").GetInt32();
        if (format > FormatVersion)
        {
            throw new StoreFormatException(
                $"The store is in format {format}, and this version of Relate reads formats up to {FormatVersion}. "
                + "Upgrade Relate; the store was left as it is.");
        }

        var counts = head.GetProperty("counts").EnumerateObject()
            .Select(count => KeyValuePair.Create(count.Name, count.Value.GetInt64()));
        return new Head(
            head.GetProperty("epoch").GetString()!,
            head.GetProperty("sequence").GetInt64(),
            head.GetProperty("commit").GetString()!,
            Empty.Counts.AddRange(counts),
            head.TryGetProperty("pending", out var pending) ? pending.GetInt32() : null);
    }

    /// <summary>The head once <paramref name="entry"/> is committed on top of this one.</summary>
    public Head After(LogEntry entry)
    {
        var counts = Counts.ToBuilder();
        foreach (var change in entry.Changes)
        {
            if (change.Growth != 0 && RowKeys.ObjectOf(change.Key) is { } objectName)
            {
                counts[objectName] = counts.GetValueOrDefault(objectName) + change.Growth;
            }
        }

        foreach (var (objectName, count) in entry.Recounts)
        {
            counts[objectName] = count;
        }

        return new Head(Sequence == 0 ? entry.Id : Epoch, Sequence + 1, entry.Id, counts.ToImmutable());
    }

    public byte[] ToJson() => JsonText.Write(this, static (writer, head) => head.WriteTo(writer));

    private void WriteTo(Utf8JsonWriter writer)
    {
        writer.WriteStartObject();
        writer.WriteNumber("format", FormatVersion);
        writer.WriteString("epoch", Epoch);
        writer.WriteNumber("sequence", Sequence);
        writer.WriteString("commit", CommitId);
        if (Pending is { } pending)
        {
            writer.WriteNumber("pending", pending);
        }

        writer.WriteStartObject("counts");
        foreach (var (objectName, count) in Counts.Where(pair => pair.Value != 0))
        {
            writer.WriteNumber(objectName, count);
        }

        writer.WriteEndObject();
        writer.WriteEndObject();
    }
}
