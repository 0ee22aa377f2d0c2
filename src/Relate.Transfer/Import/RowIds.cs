using System.Buffers.Binary;
using System.Security.Cryptography;
using System.Text;
using Relate.Model;

namespace Relate.Transfer;

/// <summary>
/// Ids for rows that bring none. They follow from the file, the caller and the row's number, so a second run of an
/// import finds the records of the first, even for an object with nothing unique.
/// </summary>
internal sealed class RowIds(ObjectSchema schema, string fileHash, string? sheet, string callerId)
{
    private const int NumberBits = 48;

    private readonly UInt128 stem = BinaryPrimitives.ReadUInt128BigEndian(
        SHA256.HashData(Encoding.UTF8.GetBytes($"{fileHash}\n{schema.Name}\n{sheet}\n{callerId}")));

    /// <summary>A version 8 UUID that ends in the number, so that rows written in one millisecond keep their order.</summary>
    public string Of(StagedRow row)
    {
        Span<byte> bytes = stackalloc byte[16];
        BinaryPrimitives.WriteUInt128BigEndian(bytes, (stem << NumberBits) | (ulong)row.Number);
        bytes[6] = (byte)(0x80 | (bytes[6] & 0x0F));
        bytes[8] = (byte)(0x80 | (bytes[8] & 0x3F));
        var id = new Guid(bytes, bigEndian: true).ToString();
        return schema.IdPrefix is null ? id : $"{schema.IdPrefix}_{id}";
    }
}
