namespace Relate.Scim;

/// <summary>A refusal that RFC 7644 has a word or a status for.</summary>
internal sealed class ScimException(int status, string? scimType, string message) : RelateException("SCIM_ERROR", message)
{
    public int Status => status;

    public string? ScimType => scimType;

    public static ScimException InvalidFilter(string message) => BadRequest("invalidFilter", message);

    public static ScimException InvalidPath(string message) => BadRequest("invalidPath", message);

    public static ScimException InvalidSyntax(string message) => BadRequest("invalidSyntax", message);

    public static ScimException InvalidValue(string message) => BadRequest("invalidValue", message);

    public static ScimException Mutability(string message) => BadRequest("mutability", message);

    public static ScimException NoTarget(string message) => BadRequest("noTarget", message);

    public static ScimException NotFound(string message) => new(StatusCodes.Status404NotFound, null, message);

    public static ScimException NotImplemented(string message) => new(StatusCodes.Status501NotImplemented, null, message);

    private static ScimException BadRequest(string scimType, string message) =>
        new(StatusCodes.Status400BadRequest, scimType, message);
}
