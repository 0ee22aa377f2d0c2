using System.IO.Compression;
using System.Security.Cryptography;
using System.Text.Json;
using Relate.Storage;

namespace Relate.Transfer;

/// <summary>A backup whose every entry has been checked against its manifest.</summary>
internal sealed class BackupFile : IDisposable
{
    private readonly ZipArchive zip;

    private BackupFile(ZipArchive zip, BackupManifest manifest)
    {
        this.zip = zip;
        Manifest = manifest;
    }

    public BackupManifest Manifest { get; }

    /// <param name="input">Seekable. It stays open, and its owner closes it.</param>
    /// <param name="cancellationToken">Stops the check.</param>
    /// <exception cref="RecordValidationException">It is not a backup, or is damaged.</exception>
    public static async Task<BackupFile> OpenAsync(Stream input, CancellationToken cancellationToken)
    {
        try
        {
            var zip = new ZipArchive(input, ZipArchiveMode.Read, leaveOpen: true);
            var backup = new BackupFile(zip, ReadManifest(zip));
            foreach (var entry in backup.Manifest.Blobs.Values.Append(backup.Manifest.Rows))
            {
                using var content = backup.Open(entry);
                var hash = await SHA256.HashDataAsync(content, cancellationToken).ConfigureAwait(false);
                if (Convert.ToHexStringLower(hash) != entry.Sha256)
                {
                    throw Damaged($"{entry.Name} does not match its checksum");
                }
            }

            return backup;
        }
        catch (Exception error) when (error is InvalidDataException or JsonException or KeyNotFoundException)
        {
            throw Damaged(error.Message.TrimEnd('.'));
        }
    }

    public Stream Open(BackupEntry entry) => Open(zip, entry.Name);

    public long LengthOf(BackupEntry entry) => zip.GetEntry(entry.Name)!.Length;

    public void Dispose() => zip.Dispose();

    private static Stream Open(ZipArchive zip, string name) => zip.GetEntry(name)?.Open() ?? throw Damaged($"{name} is missing");

    private static BackupManifest ReadManifest(ZipArchive zip)
    {
        using var content = Open(zip, BackupManifest.EntryName);
        using var json = JsonDocument.Parse(content);
        if (json.RootElement.Optional("version") is { ValueKind: JsonValueKind.Number } version
            && version.GetDouble() > BackupManifest.CurrentVersion)
        {
            throw new StoreFormatException(
                $"The backup is of version {version}, which a newer Relate wrote. Upgrade Relate to restore it.");
        }

        var manifest = json.Deserialize<BackupManifest>(BackupManifest.Json) ?? throw Damaged("its manifest is empty");
        _ = manifest.ParseHead();
        return manifest.Blobs.Keys.FirstOrDefault(name => !BlobName.IsValid(name)) is { } invalid
            ? throw Damaged($"{Quote.Text(invalid)} cannot be the name of a blob")
            : manifest;
    }

    private static RecordValidationException Damaged(string cause) =>
        new("file", $"The file is not a Relate backup, or is damaged or incomplete: {cause}. Nothing was changed.");
}
