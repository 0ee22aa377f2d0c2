namespace Relate.Storage;

/// <summary>
/// A commit failed for what it holds, such as a row that the store will not take, and is known never to land. It does not reach
/// a caller: the transaction at fault gets the <see cref="Exception.InnerException"/>.
/// </summary>
internal sealed class CommitRejectedException(Exception cause) : Exception("The commit was not made.", cause);
