using Microsoft.OpenApi;
using Relate.Model;

namespace Relate.Http;

/// <summary>The ways to sign in, and the routes that need none.</summary>
internal sealed class Security
{
    private readonly RelateSchema schema;
    private readonly List<OpenApiSecurityRequirement> signedIn = [];

    public Security(OpenApiDocument document, RelateSchema schema, IEnumerable<ISecurityDescription> signIns, string server)
    {
        this.schema = schema;
        var bearer = new OpenApiSecurityScheme
        {
            Type = SecuritySchemeType.Http,
            Scheme = "bearer",
            Description = "An API key, as from `relate keys create`, or an access token.",
        };
        foreach (var (name, scheme) in signIns.SelectMany(signIn => signIn.SecuritySchemes(server)).Prepend(("bearer", bearer)))
        {
            document.AddComponent<IOpenApiSecurityScheme>(name, scheme);
            signedIn.Add(new() { [new OpenApiSecuritySchemeReference(name, document)] = [] });
        }

        document.Security = signedIn;
    }

    /// <returns>Null where the document's own requirement holds.</returns>
    public List<OpenApiSecurityRequirement>? Of(DescribedRoute route) =>
        route.Info.IsPublic ? [] : AdmitsStrangers(route) ? [.. signedIn, []] : null;

    private bool AdmitsStrangers(DescribedRoute route) =>
        route.Info.Scope is { AllowsAnonymous: true }
        || (route.Info is { Object: { } subject, Scope: null or { Roles: null } }
            && schema.Access.AnonymousRole?.Grants.Any(grant => grant.Covers(subject, ActionOf(route))) == true);

    private static Actions ActionOf(DescribedRoute route) => route.Method switch
    {
        "GET" => Actions.Read,
        "POST" => Actions.Create,
        "DELETE" => Actions.Delete,
        _ => Actions.Update,
    };
}
