using System.Buffers;
using System.Buffers.Binary;
using System.Runtime.InteropServices;
using System.Security.Cryptography;

namespace Relate.Model;

/// <summary>Makes ids, and says which ones a client may choose.</summary>
internal sealed class RecordIds
{
    public const int MaxLength = 128;

    public const string Expected =
        "1 to 128 of A-Z, a-z, 0-9, _, . and -, but not dots alone, nor count, aggregate, import or export";

    private const int CounterBits = 74;
    private const int LowBits = 62;

    private static readonly SearchValues<char> Characters =
        SearchValues.Create("ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789_.-");

    /// <summary>These follow a plural in routes, where letter case is ignored.</summary>
    private static readonly HashSet<string> RouteWords =
        new(StringComparer.OrdinalIgnoreCase) { "count", "aggregate", "import", "export" };

    private readonly Dictionary<string, Func<string>> generators = [];
    private readonly Lock gate = new();

    /// <summary>Drawn for many ids at once, since a call to the system's generator costs more than the rest of an id.</summary>
    private readonly UInt128[] randomness = new UInt128[64];
    private int unusedRandomness;
    private long lastMilliseconds = -1;
    private UInt128 counter;

    public RecordIds(RelateSchema schema, IEnumerable<IdGenerator> generators)
    {
        foreach (var (objectName, generate) in generators)
        {
            this.generators[objectName] = schema.FindObject(objectName) is not null
                ? generate
                : throw new InvalidSchemaException($"{Quote.Text(objectName)} has an id generator, but is no object.", []);
        }
    }

    public static bool IsValid(string id) =>
        id.Length <= MaxLength && FitsKey(id) && id.AsSpan().ContainsAnyExcept('.') && !RouteWords.Contains(id);

    /// <summary>Whether a record could be stored under this id. The engine's own objects join two ids into one.</summary>
    public static bool FitsKey(string id) => id.Length is > 0 and <= MaxLength + 64 && !id.AsSpan().ContainsAnyExcept(Characters);

    /// <summary>Whether a generated id is sure to be unused. One from the application's own generator may be taken.</summary>
    public bool AreFresh(ObjectSchema schema) => !generators.ContainsKey(schema.Name);

    public string Next(ObjectSchema schema, DateTimeOffset now)
    {
        var made = generators.TryGetValue(schema.Name, out var generate) ? generate() : NextUuid(now);
        var id = schema.IdPrefix is null ? made : $"{schema.IdPrefix}_{made}";
        return generate is null || (!string.IsNullOrEmpty(made) && IsValid(id))
            ? id
            : throw new InvalidOperationException(
                $"The id generator of {schema} made {Quote.Text(id ?? "")}. An id is {Expected}.");
    }

    /// <summary>
    /// A version 7 UUID. Those of one millisecond rise by random steps (RFC 9562, 6.2), so that records made together keep
    /// their order although they share a creation time.
    /// </summary>
    private string NextUuid(DateTimeOffset now)
    {
        var milliseconds = now.ToUnixTimeMilliseconds();
        UInt128 bits;
        lock (gate)
        {
            var random = NextRandom();

            // The counter starts with its top bit clear, which leaves it room to rise.
            var isSameTick = milliseconds <= lastMilliseconds;
            bits = counter = isSameTick ? counter + 1 + (random >> 80) : random >> (129 - CounterBits);
            milliseconds = lastMilliseconds = Math.Max(milliseconds, lastMilliseconds);
        }

        var low = bits & ((UInt128.One << LowBits) - 1);
        var uuid =
            ((UInt128)(ulong)milliseconds << 80) | ((UInt128)7 << 76) | (bits >> LowBits << 64) | ((UInt128)2 << LowBits) | low;
        Span<byte> bytes = stackalloc byte[16];
        BinaryPrimitives.WriteUInt128BigEndian(bytes, uuid);
        return new Guid(bytes, bigEndian: true).ToString();
    }

    private UInt128 NextRandom()
    {
        if (unusedRandomness == 0)
        {
            RandomNumberGenerator.Fill(MemoryMarshal.AsBytes(randomness.AsSpan()));
            unusedRandomness = randomness.Length;
        }

        return randomness[--unusedRandomness];
    }
}
