using Relate.Model;
using Relate.Storage;

namespace Relate.Blobs;

/// <summary>
/// What a workspace knows of a blob; its id is the hash. The bytes are written before this record and deleted after it,
/// under a name that is never used twice, so collecting a blob cannot take the bytes of a new upload of the same file.
/// </summary>
internal readonly record struct StoredBlob(StoredRecord Record)
{
    public static readonly Field SizeField = new("size", NumberType.Instance);
    public static readonly Field ContentTypeField = new("contentType", TextType.Instance);
    public static readonly Field FileField = new("file", TextType.Instance);

    /// <summary>When it was last uploaded, or first found with no record that refers to it.</summary>
    public static readonly Field UnusedSinceField = new("unusedSince", DateType.Instance);

    public static ObjectSchema Schema { get; } =
        new("_blob", [SizeField, ContentTypeField, FileField, UnusedSinceField]) { IsBookkeeping = true };

    public string File => Record[FileField].Text;

    public BlobInfo Info => new(Record.Id, Record[SizeField].Int64, Record[ContentTypeField].Text);

    /// <summary>What the names of a workspace's files start with in the blob store.</summary>
    public static string Folder(string workspace) => $"{BlobName.FolderOf(workspace)}files/";

    public static string NewFile(string hash) => $"{hash}.{Guid.NewGuid():N}";

    public static string HashOf(string file) => file.Split('.')[0];
}
