using System.Text.Json;
using Relate.Engine;
using Relate.Model;
using Relate.Users;

[assembly: Relate.Register(typeof(Relate.Http.ExplainRoutes), Order = 60)]

namespace Relate.Http;

/// <summary>Tells an admin whether a caller may do something, and why.</summary>
internal sealed class ExplainRoutes : IRouteGroup
{
    private static readonly Dictionary<string, Operation> Operations =
        Enum.GetValues<Operation>().ToDictionary(operation => operation.ToString().ToLowerInvariant());

    private static readonly Parameter Who = new("caller", Shape.Text, "The id of a user or of a key, or anonymous.");
    private static readonly Parameter Extra = new("roles", Shape.Text, "Roles to count as well, such as a token's, with commas.");
    private static readonly Parameter Name =
        new("permission", Shape.Text, "A name from access.permissions, in place of an object.");
    private static readonly Parameter Object = new("object", Shape.Text, "The object.");
    private static readonly Parameter What =
        new("operation", Shape.OneOf(Operations.Keys), "The operation; get if it is left out.");
    private static readonly Parameter Id = new("id", Shape.Text, "One record of the object.");
    private static readonly Parameter Scope = new("scope", Shape.Text, "The scope that the request would come in through.");

    private static readonly Shape Decision = Shape.Object(
        ("allowed", Shape.Boolean),
        ("reason", Shape.Text),
        ("roles", Shape.Texts),
        ("grants", Shape.ArrayOf(
            Shape.Object(
                ("role", Shape.Text), ("permission", Shape.Text), ("filter?", Shape.Text), ("matches?", Shape.Boolean)))),
        ("hiddenFields", Shape.Texts)).Exported("AccessDecision");

    public void Map(ApiRoutes routes) => routes.Get(
        "/admin/access/explain",
        new RouteInfo("admin", "explain", "Tell whether a caller may do something, and why")
        {
            Parameters = [Who, Extra, Name, Object, What, Id, Scope],
            Reply = Decision,
        },
        call => call.ReadAsAdminAsync(async work =>
        {
            var (policy, bar) = await FindCallerAsync(work, call.Parameters);
            var decision = Choice(call.Parameters, Name, work.Schema.Access.Names) is { } name
                ? AccessDecision.OnName(policy, name)
                : AccessDecision.OnRecords(work.Schema, policy, await ReadQuestionAsync(work, call.Parameters));
            return Reply.Object(writer =>
                Write(writer, policy, bar is null ? decision : decision with { IsAllowed = false, Reason = bar }));
        }));

    /// <returns>The caller's policy, and why they are refused whatever it says, if they are.</returns>
    private static async ValueTask<(AccessPolicy Policy, string? Bar)> FindCallerAsync(
        UnitOfWork work, QueryParameters parameters)
    {
        var id = Required(parameters, Who);
        if (id == Principal.Anonymous.Id)
        {
            return (AnonymousCaller.PolicyUnder(work.Schema), null);
        }

        var roles = new RoleStore(work);
        var extra = parameters.Text(Extra)?.Split(',') ?? [];
        await roles.RequireAsync(extra, Extra.Name);
        if (await new KeyStore(work).FindAsync(id) is { } key)
        {
            var status = key.StatusAt(work.Now);
            var keyPolicy = new RolePolicy(key.Principal, await roles.FindAsync(key.Roles.Concat(extra)));
            return (keyPolicy, status == ApiKey.Active ? null : $"The key is {status}.");
        }

        var user = await new UserStore(work).GetAsync(id);
        var policy = new RolePolicy(new UserPrincipal(user), await roles.FindAsync(user.AllRoles.Concat(extra)));
        return (policy, user.IsBanned ? "The user is banned." : null);
    }

    private static async ValueTask<AccessQuestion> ReadQuestionAsync(UnitOfWork work, QueryParameters parameters)
    {
        var schema = work.Schema.RequireObject(Required(parameters, Object), Object.Name);
        var scopes = work.Schema.Api.Scopes;
        var scope = Choice(parameters, Scope, [.. scopes.Select(known => known.Name)]);
        return new AccessQuestion(
            schema,
            Operations[Choice(parameters, What, [.. Operations.Keys]) ?? "get"],
            parameters.Text(Id) is { } id
                ? await work.UncheckedRows.FindInFamilyAsync(schema, id) ?? throw new RecordNotFoundException(schema.Name, id)
                : null,
            scopes.FirstOrDefault(known => known.Name == scope));
    }

    private static string? Choice(QueryParameters parameters, Parameter parameter, IReadOnlyList<string> known) =>
        parameters.Value(parameter, new SelectType(known)).Text;

    private static string Required(QueryParameters parameters, Parameter parameter) =>
        parameters.Text(parameter) ?? throw new RecordValidationException(parameter.Name, $"{parameter.Name} is required.");

    private static void Write(Utf8JsonWriter writer, AccessPolicy policy, AccessDecision decision)
    {
        writer.WriteBoolean("allowed", decision.IsAllowed);
        writer.WriteString("reason", decision.Reason);
        writer.WriteTexts("roles", policy.Roles.Select(role => role.Name));
        writer.WriteObjects("grants", decision.Grants, grant =>
        {
            writer.WriteString("role", grant.Role);
            writer.WriteString("permission", grant.Permission);
            writer.WriteOptional("filter", grant.Filter);
            if (grant.Matches is { } matches)
            {
                writer.WriteBoolean("matches", matches);
            }
        });
        writer.WriteTexts("hiddenFields", decision.HiddenFields);
    }
}
