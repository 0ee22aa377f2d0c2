namespace Relate.Storage;

internal static class Utf8Chunks
{
    /// <summary>Cuts text between characters, so that each piece is valid UTF-8 by itself.</summary>
    public static IEnumerable<byte[]> Split(byte[] text, int maxBytes)
    {
        for (int start = 0, end; start < text.Length; start = end)
        {
            end = Math.Min(start + maxBytes, text.Length);
            while (end < text.Length && IsContinuation(text[end]))
            {
                end--;
            }

            yield return text[start..end];
        }
    }

    private static bool IsContinuation(byte value) => (value & 0b1100_0000) == 0b1000_0000;
}
