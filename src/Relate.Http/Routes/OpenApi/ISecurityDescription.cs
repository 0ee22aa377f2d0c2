using Microsoft.OpenApi;

namespace Relate.Http;

/// <summary>A way to sign in that the document should offer besides a pasted bearer token. Register it as a singleton.</summary>
internal interface ISecurityDescription
{
    /// <param name="server">The API's address without a final slash, such as <c>/api</c>, for the URLs of a flow.</param>
    /// <returns>Each scheme under a name of its own, or none if the settings leave it off.</returns>
    IEnumerable<(string Name, OpenApiSecurityScheme Scheme)> SecuritySchemes(string server);
}
