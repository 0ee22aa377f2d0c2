using System.Globalization;
using System.Text.Json.Nodes;
using Relate.Http;

namespace Relate.Scim;

/// <summary>Any failure in the form of RFC 7644 section 3.12, given the status and message that the API has for it.</summary>
internal static class ScimErrors
{
    public static JsonReply ReplyTo(Exception error, int status, string message) =>
        ScimReplies.Of(Show(error, status, message), StatusOf(error, status));

    public static int StatusOf(Exception error, int status) => error is ScimException own ? own.Status : status;

    public static JsonObject Show(Exception error, int status, string message)
    {
        var json = new JsonObject
        {
            ["schemas"] = ScimReplies.Texts([Urns.Error]),
            ["status"] = StatusOf(error, status).ToString(CultureInfo.InvariantCulture),
            ["scimType"] = TypeOf(error),
            ["detail"] = message,
        };
        AttributeValues.Prune(json);
        return json;
    }

    private static string? TypeOf(Exception error) => error switch
    {
        ScimException own => own.ScimType,
        DuplicateRecordException => "uniqueness",
        QueryTooExpensiveException => "tooMany",
        RecordValidationException invalid => invalid.Field is null ? "invalidSyntax" : "invalidValue",
        _ => null,
    };
}
