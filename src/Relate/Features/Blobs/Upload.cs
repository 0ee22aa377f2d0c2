using System.Security.Cryptography;
using System.Text;
using Relate.Model;

namespace Relate.Blobs;

/// <summary>Notes that a caller uploaded a blob, which lets them read it. It is deleted with the blob.</summary>
internal static class Upload
{
    public static readonly Field BlobField = new("blob", new RefType(StoredBlob.Schema.Name, OnDelete.Cascade, validates: true));

    /// <summary>The type that this caller gave. Showing the first uploader's would reveal that the file was there.</summary>
    public static readonly Field ContentTypeField = new("contentType", TextType.Instance);

    public static ObjectSchema Schema { get; } = new("_upload", [BlobField, ContentTypeField])
    {
        IsBookkeeping = true,
        Indexes = [IndexDefinition.ForRef(BlobField)],
    };

    public static string IdOf(string hash, string callerId) =>
        $"{hash}.{Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(callerId)))}";
}
