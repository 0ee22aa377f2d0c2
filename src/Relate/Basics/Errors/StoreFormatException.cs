namespace Relate;

/// <summary>The store holds something that this version cannot read.</summary>
public sealed class StoreFormatException : RelateException
{
    internal StoreFormatException(string message, string? field = null)
        : base("STORE_FORMAT", message, field)
    {
    }
}
