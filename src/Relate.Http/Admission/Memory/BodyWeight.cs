namespace Relate.Http;

/// <summary>
/// Estimates what a body will cost once it is parsed, as the length of plain text that would cost the same. Length alone
/// misleads: each JSON token takes 12 bytes in a table that doubles as it grows, so 4 MB of <c>[],[],...</c> needs 100 MB.
/// </summary>
internal static class BodyWeight
{
    /// <summary>A body up to this weight takes about as much memory as its connection, so it borrows none.</summary>
    public const int Free = 8 * 1024;

    /// <summary>A body up to this weight borrows from the pool for small inputs.</summary>
    public const int Small = 256 * 1024;

    private const int PerToken = 4;

    /// <summary>
    /// Weighs one part of a body. The weights of the parts add up to that of the whole, so a body can be weighed as it arrives.
    /// Punctuation inside strings is counted too, which overestimates but avoids parsing.
    /// </summary>
    public static long Of(ReadOnlySpan<byte> part)
    {
        var tokens = part.Count((byte)',') + part.Count((byte)':') + (2L * (part.Count((byte)'[') + part.Count((byte)'{')));
        return part.Length + (PerToken * tokens);
    }
}
