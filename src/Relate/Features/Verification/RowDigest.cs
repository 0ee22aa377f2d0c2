using System.Buffers.Binary;
using System.Security.Cryptography;
using System.Text;

namespace Relate.Verification;

/// <summary>Stands for a set of rows, in whatever order they are added.</summary>
internal sealed class RowDigest
{
    public UInt128 Sum { get; private set; }

    /// <param name="key">Null for no row.</param>
    /// <param name="value">The row's value.</param>
    public void Add(string? key, byte[] value)
    {
        if (key is not null)
        {
            Sum += BinaryPrimitives.ReadUInt128LittleEndian(SHA256.HashData([.. Encoding.ASCII.GetBytes(key), 0, .. value]));
        }
    }
}
