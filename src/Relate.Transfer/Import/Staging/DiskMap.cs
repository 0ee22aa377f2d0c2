using System.Buffers.Binary;
using System.Security.Cryptography;
using System.Text;
using Microsoft.Win32.SafeHandles;
using Relate.Blobs;

namespace Relate.Transfer;

/// <summary>
/// A map from text to numbers in a temporary file, so that what an import knows of its rows costs no memory. A key is
/// kept as 128 bits of its hash, in the first free slot from where that hash points.
/// </summary>
internal sealed class DiskMap : IDisposable
{
    private const int KeyBytes = 16;
    private const int SlotBytes = KeyBytes + sizeof(long);

    private readonly FileStream file = Spool.CreateFile(bufferBytes: 0);
    private readonly SafeFileHandle handle;
    private readonly long slots;

    /// <param name="capacity">The most keys that will be added. Half the slots stay free, which keeps searches short.</param>
    public DiskMap(long capacity)
    {
        slots = (2 * capacity) + 1;
        file.SetLength(slots * SlotBytes);
        handle = file.SafeFileHandle;
    }

    public long? Find(string key) => Search(key, valueIfAbsent: null);

    /// <returns>Null if the key was added; otherwise the value that it already has.</returns>
    public long? AddOrFind(string key, long value) => Search(key, value);

    public void Dispose() => file.Dispose();

    private long? Search(string key, long? valueIfAbsent)
    {
        Span<byte> wanted = stackalloc byte[SHA256.HashSizeInBytes];
        Span<byte> slot = stackalloc byte[SlotBytes];
        SHA256.HashData(Encoding.UTF8.GetBytes(key), wanted);
        for (var index = (long)(BinaryPrimitives.ReadUInt64LittleEndian(wanted) % (ulong)slots); ; index = (index + 1) % slots)
        {
            RandomAccess.Read(handle, slot, index * SlotBytes);
            if (slot.StartsWith(wanted[..KeyBytes]))
            {
                return BinaryPrimitives.ReadInt64LittleEndian(slot[KeyBytes..]);
            }

            if (!slot.ContainsAnyExcept((byte)0))
            {
                if (valueIfAbsent is { } value)
                {
                    BinaryPrimitives.WriteInt64LittleEndian(wanted[KeyBytes..], value);
                    RandomAccess.Write(handle, wanted[..SlotBytes], index * SlotBytes);
                }

                return null;
            }
        }
    }
}
