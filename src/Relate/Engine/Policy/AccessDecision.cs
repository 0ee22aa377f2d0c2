using Relate.Model;

namespace Relate.Engine;

/// <summary>Whether a caller may do something, and why. The answer comes from the rules that requests obey.</summary>
internal sealed record AccessDecision(bool IsAllowed, string Reason)
{
    /// <summary>Each permission of the caller's that bears on the question.</summary>
    public IReadOnlyList<GrantTrace> Grants { get; init; } = [];

    public IEnumerable<string> HiddenFields { get; init; } = [];

    public static AccessDecision OnName(AccessPolicy policy, string name)
    {
        var grants = Trace(policy, grant => grant.Permission.Names.Contains(name), _ => null, record: null);
        return new(policy.Holds(name), $"{(grants.Count > 0 ? "A" : "No")} role of the caller gives {name}.") { Grants = grants };
    }

    /// <summary>Whether a caller may do something to records. <paramref name="policy"/> is theirs outside any scope.</summary>
    public static AccessDecision OnRecords(RelateSchema whole, AccessPolicy policy, AccessQuestion question)
    {
        var (schema, operation, record, scope) = question;
        if (scope is not null && !ScopeGate.Admits(scope, policy))
        {
            return new(false, "The caller holds none of the roles that the scope requires.");
        }

        var rules = new AccessRules(scope is null ? policy : ScopeGate.Enter(scope, policy, whole), scope);
        var needed = ObjectAccess.ActionsFor(operation);
        var reach = rules.Reach(schema, operation) is null ? null : rules.RequireInFamily(schema, operation);
        var isAllowed = reach is not null && reach != Filter.None && (record is null || reach.Matches(record));
        return new(isAllowed, ReasonFor(rules, question, reach))
        {
            Grants = Trace(
                policy, grant => grant.Covers(schema, needed), grant => grant.ReachOf(schema, policy.Principal), record),
            HiddenFields = rules.HiddenThrough(schema, schema.Member(record?.ObjectName)).Order(StringComparer.Ordinal),
        };
    }

    private static string ReasonFor(AccessRules rules, AccessQuestion question, Filter? reach)
    {
        var (schema, operation, record, scope) = question;
        var needed = Permission.SingleActions.Where(action => ObjectAccess.ActionsFor(operation).HasFlag(action))
            .Select(action => $"{schema}.{Permission.WordFor(action)}");
        var limit = reach is null ? null : FilterWording.Of(reach);
        return reach switch
        {
            null when scope?.Offers(schema, operation) is false => "The scope does not offer this operation.",
            null => $"This needs {string.Join(" and ", needed)}, and the caller's roles do not give that.",
            _ when reach == Filter.All => $"The caller may do this to every {schema}.",
            _ when record is null => $"The caller may do this only to {schema.Plural} that match {limit}.",
            _ when reach.Matches(record) => $"The record matches {limit}.",
            _ when rules.VisibleInFamily(schema).Matches(record) => $"The record does not match {limit}, so the reply is 403.",
            _ => $"The record does not match {limit}, and the caller cannot read it, so the reply is 404.",
        };
    }

    private static List<GrantTrace> Trace(
        AccessPolicy policy, Func<Grant, bool> bears, Func<Grant, Filter?> reachOf, StoredRecord? record) =>
    [
        .. from role in policy.Roles
           from grant in role.Grants.Where(bears)
           let reach = reachOf(grant)
           select new GrantTrace(
               role.Name,
               grant.Permission.Text,
               reach is null || reach == Filter.All ? null : FilterWording.Of(reach),
               record is null ? null : reach?.Matches(record)),
    ];
}

internal sealed record AccessQuestion(ObjectSchema Schema, Operation Operation, StoredRecord? Record, ScopeSchema? Scope);

/// <param name="Role">The role that has the permission.</param>
/// <param name="Permission">As the role spells it.</param>
/// <param name="Filter">The records that it is limited to, if it is.</param>
/// <param name="Matches">Whether it takes in the record that was asked about, if one was.</param>
internal sealed record GrantTrace(string Role, string Permission, string? Filter, bool? Matches);
