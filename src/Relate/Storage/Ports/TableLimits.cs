using System.Buffers;

namespace Relate.Storage;

/// <summary>What the engine keeps to on every store, so that data written to one fits any other.</summary>
internal static class TableLimits
{
    /// <summary>Table Storage takes 100 operations in one transaction.</summary>
    public const int BatchRows = 100;

    /// <summary>
    /// The values of one batch together. Table Storage takes 4 MiB of payload, where JSON escaping can turn one byte
    /// into six, and each operation adds its headers and key.
    /// </summary>
    public const int BatchBytes = 512 * 1024;

    /// <summary>One value. An entity holds 1 MiB, and strings count two bytes a character.</summary>
    public const int ValueBytes = 448 * 1024;

    /// <summary>Table Storage takes 1 KiB of UTF-16 in a key.</summary>
    public const int KeyLength = 512;

    /// <summary>Table Storage returns at most 1,000 rows for one call.</summary>
    public const int PageRows = 1000;

    /// <summary>A scan stops asking for rows once it holds this much, which bounds its memory.</summary>
    public const int PageBytes = 4 * 1024 * 1024;

    /// <summary>
    /// All that a key or partition name may hold. Table Storage forbids <c>/ \ # ?</c> and mishandles <c>%</c> and
    /// quotes, and its order beyond ASCII is not documented.
    /// </summary>
    public const string KeyAlphabet = "!*-.0123456789:ABCDEFGHIJKLMNOPQRSTUVWXYZ_abcdefghijklmnopqrstuvwxyz|}~";

    public static SearchValues<char> KeyCharacters { get; } = SearchValues.Create(KeyAlphabet);
}
