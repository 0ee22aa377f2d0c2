namespace Relate;

/// <summary>The store stayed down or busy. A write that ends this way may or may not have been committed.</summary>
public sealed class StoreUnavailableException : RelateException
{
    internal StoreUnavailableException(Exception? cause = null)
        : this("The store is down or busy. Try again shortly; a write may or may not have been committed.", cause)
    {
    }

    internal StoreUnavailableException(string message, Exception? cause = null)
        : base("STORE_UNAVAILABLE", message, cause: cause)
    {
    }
}
