namespace Relate;

/// <summary>A refusal or failure with a stable code. Unless the store was unavailable, nothing was changed.</summary>
public abstract class RelateException : Exception
{
    private protected RelateException(string code, string message, string? field = null, Exception? cause = null)
        : base(message, cause)
    {
        Code = code;
        Field = field;
    }

    /// <summary>The code that the HTTP API sends for this error, such as <c>DUPLICATE_RECORD</c>.</summary>
    public string Code { get; }

    /// <summary>The attribute or parameter at fault, if there is one.</summary>
    public string? Field { get; }

    /// <summary>In a batch, the position of the operation that failed.</summary>
    public int? Index { get; internal set; }
}
