using Relate.Engine;
using Relate.Http;
using Relate.Model;

namespace Relate.Scim;

/// <summary>What every SCIM route takes from its request.</summary>
internal static class ScimCalls
{
    public const string Root = "/scim/v2";

    public static IReadOnlyList<Parameter> SelectionParameters { get; } =
    [
        new("attributes", Shape.Text, "The only attributes to give, between commas."),
        new("excludedAttributes", Shape.Text, "The attributes to leave out, between commas."),
    ];

    public static ValueTask<Reply> ReadAsProvisionerAsync(this ApiCall call, Func<UnitOfWork, ValueTask<JsonReply>> read) =>
        call.ReadAsync(async work =>
        {
            work.Access.RequirePermission(Permission.Scim);
            return await read(work);
        });

    /// <summary>Reads a parameter in any letter case. Otherwise "Filter" would be ignored, and everyone would match.</summary>
    public static string? ParameterText(this ApiCall call, string name) =>
        call.Parameters.Text(call.Parameters.All.Select(pair => pair.Name).FirstOrDefault(given => given.Is(name)) ?? name);

    public static AttributeNames Names(this ApiCall call) => new(
        AttributeNames.Split(call.ParameterText("attributes")), AttributeNames.Split(call.ParameterText("excludedAttributes")));

    /// <summary>
    /// The URL that the locations in a reply start with. It names the workspace, as they must work by themselves.
    /// </summary>
    public static string RootUrl(this ApiCall call)
    {
        var request = call.Http.Request;
        var api = $"{request.Scheme}://{request.Host}{request.PathBase}{ApiRoutes.Root}{call.Engine.Schema.Api.Prefix}";
        return api + WorkspaceAddress.Of(call.Session.WorkspaceName);
    }
}
