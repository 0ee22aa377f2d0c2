using System.Text.Json;

namespace Relate.Transfer;

/// <summary>What a backup holds.</summary>
/// <param name="Workspace">The workspace that it was taken of.</param>
/// <param name="TakenAt">The moment whose state it holds.</param>
/// <param name="Records">The records of the schema's objects.</param>
/// <param name="Blobs">The uploaded files and the archives.</param>
public sealed record BackupSummary(string Workspace, DateTimeOffset TakenAt, long Records, long Blobs);

/// <summary>The last entry of a backup. It lists the other entries with their checksums.</summary>
/// <param name="Version">Of the backup's layout.</param>
/// <param name="Workspace">The workspace that it was taken of.</param>
/// <param name="TakenAt">When its head was read.</param>
/// <param name="Head">The head row of that moment, which carries the format of the rows.</param>
/// <param name="Rows">The entry that holds the rows.</param>
/// <param name="Blobs">The entry for each blob, by the blob's name within its workspace.</param>
internal sealed record BackupManifest(
    int Version,
    string Workspace,
    DateTimeOffset TakenAt,
    JsonElement Head,
    BackupEntry Rows,
    IReadOnlyDictionary<string, BackupEntry> Blobs)
{
    public const int CurrentVersion = 1;
    public const string EntryName = "manifest.json";

    public static JsonSerializerOptions Json { get; } = new(JsonSerializerOptions.Strict)
    {
        PropertyNamingPolicy = JsonNamingPolicy.CamelCase,
        WriteIndented = true,
    };

    public Storage.Head ParseHead() => Storage.Head.Parse(JsonSerializer.SerializeToUtf8Bytes(Head));

    public BackupSummary Summarize() =>
        new(Workspace, TakenAt, ParseHead().Counts.Where(count => count.Key[0] != '_').Sum(count => count.Value), Blobs.Count);
}

/// <summary>An entry of the zip file, and the hash that its content must have.</summary>
internal sealed record BackupEntry(string Name, string Sha256);
