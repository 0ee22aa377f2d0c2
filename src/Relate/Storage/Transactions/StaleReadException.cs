namespace Relate.Storage;

/// <summary>Ends an attempt at a read-only transaction that can no longer succeed. It never reaches a caller.</summary>
internal sealed class StaleReadException() : Exception("A commit overtook this read, which must run again.");
