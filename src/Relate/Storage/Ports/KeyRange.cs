namespace Relate.Storage;

/// <summary>The keys from <paramref name="From"/> up to, but not including, <paramref name="To"/>.</summary>
/// <remarks>Bounds hold only key characters, but can be a few characters longer than any key.</remarks>
internal readonly record struct KeyRange(string From, string To)
{
    public bool IsEmpty => string.CompareOrdinal(From, To) >= 0;

    /// <summary>Every key that starts with <paramref name="prefix"/>.</summary>
    public static KeyRange StartingWith(string prefix) => new(prefix, EndOf(prefix));

    /// <summary>The least bound above every key that starts with <paramref name="prefix"/>.</summary>
    public static string EndOf(string prefix)
    {
        var stem = prefix.AsSpan().TrimEnd(TableLimits.KeyAlphabet[^1]);
        var next = TableLimits.KeyAlphabet[TableLimits.KeyAlphabet.IndexOf(stem[^1]) + 1];
        return $"{stem[..^1]}{next}";
    }

    public bool Contains(string key) => string.CompareOrdinal(key, From) >= 0 && string.CompareOrdinal(key, To) < 0;

    /// <summary>The part of this range at or above <paramref name="key"/>.</summary>
    public KeyRange AtLeast(string key) => string.CompareOrdinal(key, From) > 0 ? this with { From = key } : this;

    /// <summary>The part of this range below <paramref name="key"/>.</summary>
    public KeyRange Below(string key) => string.CompareOrdinal(key, To) < 0 ? this with { To = key } : this;

    /// <summary>The part of this range above <paramref name="key"/>.</summary>
    public KeyRange After(string key) => AtLeast(key + TableLimits.KeyAlphabet[0]);

    /// <summary>The part of this range at or below <paramref name="key"/>.</summary>
    public KeyRange Through(string key) => Below(key + TableLimits.KeyAlphabet[0]);
}
