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

    /// <summary>
    /// True if the store knows that it did not apply the write, and that sending it again at once would not help: the disk is
    /// full, or the store has already waited as long as it should for a lock.
    /// </summary>
    internal bool IsFinal { get; init; }

    /// <param name="what">What the disk holds, such as "the store".</param>
    /// <param name="cause">The failure that showed it.</param>
    internal static StoreUnavailableException DiskFull(string what, Exception? cause = null) =>
        new($"The disk that holds {what} is full. Free some space there, and try again.", cause) { IsFinal = true };

    /// <summary>Whether a file operation failed for want of space. On Unix, .NET passes the error's number on as it is.</summary>
    internal static bool IsDiskFull(Exception error)
    {
        const int NoSpace = 28, LinuxQuota = 122, MacQuota = 69;
        const int WindowsDiskFull = unchecked((int)0x80070070), WindowsHandleDiskFull = unchecked((int)0x80070027);
        return error is IOException { HResult: var code }
            && (code is NoSpace or WindowsDiskFull or WindowsHandleDiskFull
                || code == (OperatingSystem.IsMacOS() ? MacQuota : LinuxQuota));
    }
}
