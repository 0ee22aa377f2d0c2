namespace Relate.Http;

/// <summary>A refusal that only has a meaning over HTTP, and so carries its own status.</summary>
internal sealed class HttpRefusalException(int status, string code, string message, Exception? cause = null)
    : Exception(message, cause)
{
    public int Status => status;

    public string Code => code;

    public static HttpRefusalException NotFound(string message, string code = "NOT_FOUND") =>
        new(StatusCodes.Status404NotFound, code, message);
}
