using Relate.Model;

namespace Relate.Engine;

/// <summary>Plans a query. One on a family is planned for each member by its own indexes, and the sources are joined.</summary>
internal static class FamilyPlanner
{
    /// <summary>The plan that reads the fewest rows and, if that one must sort in memory, a second that is in order.</summary>
    public static IReadOnlyList<Plan> Plans(this Query query, TableView table, Ordering? order)
    {
        if (query.Members is not { } members)
        {
            return new Planner(table, query.Schema, order).PlansFor(Filter.And(query.Filter, query.Reach));
        }

        var choices = members
            .Select(member => (
                member.Schema,
                Plans: new Planner(table, member.Schema, order).PlansFor(Filter.And(query.Filter, member.Reach))))
            .ToList();
        var narrowest = Join(choices.ConvertAll(choice => (choice.Schema, choice.Plans[0])));
        return choices.TrueForAll(choice => choice.Plans.Count == 1)
            ? [narrowest]
            : [narrowest, Join(choices.ConvertAll(choice => (choice.Schema, choice.Plans[^1])))];
    }

    /// <summary>How many records there were to choose from when the transaction began.</summary>
    public static long RecordCount(this Query query, TableView table) =>
        query.Members is null ? table.CountAtStart(query.Schema.Name) : CountOf(query.Members, table);

    private static long CountOf(IReadOnlyList<Member> members, TableView table) =>
        members.Sum(member => table.CountAtStart(member.Schema.Name));

    private static Plan Join(List<(ObjectSchema Schema, Plan Plan)> parts)
    {
        if (parts.Count == 0)
        {
            return Plan.Nothing;
        }

        var sources = parts.SelectMany(part => part.Plan.Sources, (part, source) => source with { Member = part.Schema.Name });
        var residual = parts.TrueForAll(part => part.Plan.Residual == Filter.All)
            ? Filter.All
            : Filter.Or([.. parts.Select(part => Filter.And(Filter.Equal(Field.Object, part.Schema.Name), part.Plan.Residual))]);
        return new Plan([.. sources], residual, parts.Min(part => part.Plan.Narrowness))
        {
            MayRepeat = parts.Exists(part => part.Plan.MayRepeat),
        };
    }
}
