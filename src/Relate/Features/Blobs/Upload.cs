using System.Security.Cryptography;
using System.Text;
using Relate.Model;

namespace Relate.Blobs;

/// <summary>Proof that a caller has had a blob's bytes. It lasts as long as the blob.</summary>
internal static class Upload
{
    public static readonly Field BlobField = new("blob", new RefType(StoredBlob.Schema.Name, OnDelete.Cascade, validates: true));

    /// <summary>Each uploader gets their own back, so that none can tell that someone else had the file first.</summary>
    public static readonly Field ContentTypeField = new("contentType", TextType.Instance);

    public static ObjectSchema Schema { get; } = new("_upload", [BlobField, ContentTypeField])
    {
        IsBookkeeping = true,
        Indexes = [IndexDefinition.ForRef(BlobField)],
    };

    public static string IdOf(string hash, string callerId) =>
        $"{hash}.{Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(callerId)))}";
}
