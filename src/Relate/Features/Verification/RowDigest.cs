using System.Buffers.Binary;
using System.Security.Cryptography;
using System.Text;

namespace Relate.Verification;

/// <summary>A checksum of a set of rows, which is the same in whatever order they are added.</summary>
internal sealed class RowDigest
{
    public UInt128 Sum { get; private set; }

    /// <summary>Adds one row for each key, all with the same value.</summary>
    public void Add(ReadOnlySpan<string> keys, byte[] value)
    {
        foreach (var key in keys)
        {
            Sum += BinaryPrimitives.ReadUInt128LittleEndian(SHA256.HashData([.. Encoding.ASCII.GetBytes(key), 0, .. value]));
        }
    }
}
