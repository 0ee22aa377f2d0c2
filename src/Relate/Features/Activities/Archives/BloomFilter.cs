using System.Buffers.Binary;
using System.Security.Cryptography;
using System.Text;

namespace Relate.Activities;

/// <summary>A set that takes two bytes for each text. It wrongly says yes to about one absent text in 2,000.</summary>
internal sealed class BloomFilter(byte[] bits)
{
    private const int BytesForAKey = 2;
    private const int FewestBytes = 32;

    /// <summary>The bits set for each key: one for each 32-bit word of its SHA-256 hash.</summary>
    private const int Probes = 8;

    public static BloomFilter Of(HashSet<string> keys)
    {
        var bytes = new byte[Math.Max(FewestBytes, keys.Count * BytesForAKey)];
        var filter = new BloomFilter(bytes);
        foreach (var (index, mask) in keys.SelectMany(filter.BitsOf))
        {
            bytes[index] |= mask;
        }

        return filter;
    }

    public static BloomFilter Parse(string text) => new(Convert.FromBase64String(text));

    public bool MayHold(string key) => BitsOf(key).All(bit => (bits[bit.Index] & bit.Mask) != 0);

    public override string ToString() => Convert.ToBase64String(bits);

    private IEnumerable<(long Index, byte Mask)> BitsOf(string key)
    {
        var hash = SHA256.HashData(Encoding.UTF8.GetBytes(key));
        return Enumerable.Range(0, Probes)
            .Select(probe => BinaryPrimitives.ReadUInt32BigEndian(hash.AsSpan(probe * sizeof(uint))) % (bits.Length * 8L))
            .Select(bit => (bit / 8, (byte)(1 << (int)(bit % 8))));
    }
}
