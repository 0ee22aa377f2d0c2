using Relate.Model;

namespace Relate.Engine;

/// <summary>One object of a family, and those of its records that a query may reach.</summary>
internal sealed record Member(ObjectSchema Schema, Filter Reach);

/// <summary>Access to a family. A person read through <c>/parties</c> must pass the rules of party and of person.</summary>
internal static class FamilyAccess
{
    /// <summary>The records of the object and its descendants that the operation may touch.</summary>
    /// <exception cref="ForbiddenException">It is not allowed on the object itself.</exception>
    public static Filter RequireInFamily(this AccessRules access, ObjectSchema schema, Operation operation)
    {
        var own = access.Require(schema, operation);
        return schema.HasChildren ? Join(schema, access.MembersOf(schema, operation)) : own;
    }

    /// <summary>The records of the object and its descendants whose existence the caller may know of.</summary>
    public static Filter VisibleInFamily(this AccessRules access, ObjectSchema schema) =>
        schema.HasChildren ? Join(schema, MembersOf(schema, access.Visible)) : access.Visible(schema);

    /// <summary>Leaves out the objects on which the operation is not allowed.</summary>
    public static List<Member> MembersOf(this AccessRules access, ObjectSchema schema, Operation operation) =>
        MembersOf(schema, kin => access.Reach(kin, operation) ?? Filter.None);

    /// <summary>The attributes of a member that are hidden when it is seen through <paramref name="schema"/>.</summary>
    public static IReadOnlySet<string> HiddenThrough(this AccessRules access, ObjectSchema schema, ObjectSchema member) =>
        member == schema ? access.Policy.Hidden(schema) : Between(schema, member).SelectMany(access.Policy.Hidden).ToHashSet();

    /// <summary>Refuses a query that uses a field which any of its members hides.</summary>
    public static void RequireVisible(this AccessRules access, Query query, IEnumerable<Field> fields)
    {
        foreach (var kin in (query.Members ?? []).SelectMany(member => Between(query.Schema, member.Schema)).Distinct())
        {
            access.RequireVisible(kin, fields);
        }
    }

    /// <summary>One filter for the records of all the members.</summary>
    public static Filter Join(ObjectSchema schema, IReadOnlyList<Member> members) =>
        members.Count == schema.Members.Count && members.All(member => member.Reach == Filter.All)
            ? Filter.All
            : Filter.Or([.. members.Select(member => Filter.And(Filter.Equal(Field.Object, member.Schema.Name), member.Reach))]);

    private static List<Member> MembersOf(ObjectSchema schema, Func<ObjectSchema, Filter> reachOf) =>
    [
        .. schema.Members.Select(member => new Member(member, Filter.And([.. Between(schema, member).Select(reachOf)])))
            .Where(member => member.Reach != Filter.None),
    ];

    private static IEnumerable<ObjectSchema> Between(ObjectSchema ancestor, ObjectSchema member) =>
        member.Lineage.TakeWhile(kin => kin != ancestor.Parent);
}
