using Relate.Model;

namespace Relate.Engine;

/// <summary>Applies the caller's access to the terms of a filter that name the caller or cross a relation.</summary>
internal static class CrossingAccess
{
    /// <summary>A reader for the filter of a query, which may cross relations.</summary>
    public static FilterReader FiltersOn(this UnitOfWork work, ObjectSchema schema) =>
        new(schema, work.Limits) { Relations = work.Schema };

    /// <summary>Fills in <c>$caller.id</c>, and makes each relation lead only to the records that the caller may read.</summary>
    /// <exception cref="ForbiddenException">A relation, or a field beyond one, is not the caller's to read.</exception>
    public static Filter ForCaller(this UnitOfWork work, Filter filter) => filter.IsBound
        ? filter
        : RelatedFilter.Joined(filter).Bind(term => term switch
        {
            CallerFilter own => own.For(work.Access.Policy.IsTrusted ? null : work.Access.Policy.Principal.OwnerId),
            RelatedFilter related => Cross(work, related),
            _ => term,
        });

    /// <summary>
    /// Whether the caller sees every record and every field that the filter's relations look at. If not, its values and its plan
    /// could tell them about the others.
    /// </summary>
    public static bool SeesAllBeyond(this AccessRules access, Filter filter) =>
        filter.Unbound.OfType<RelatedFilter>().Where(term => term.Step.Relation is not UserRelation).All(term =>
            term.Step.Target.Members.All(kin =>
                access.Reach(kin, Operation.List) == Filter.All
                && !FarFields(term).Concat(term.Inner.Fields).Any(used => access.Policy.Hidden(kin).Contains(used.Name)))
            && access.SeesAllBeyond(term.Inner));

    private static Filter Cross(UnitOfWork work, RelatedFilter term)
    {
        var (source, relation, target) = term.Step;
        work.Access.RequireVisible(source, term.Fields);
        if (relation is UserRelation users)
        {
            // Only an admin may list the users. A search of them would show in the count of storage calls whether a name exists.
            return Filter.Or(
            [
                .. from caller in UserNames.Callers
                   let stored = work.SystemObjects[caller].Schema
                   select new Crossing(
                       term, new UserLink(users.Attribute, stored), isForward: true, new Query(stored, term.Inner))
                   {
                       IsFromRowOnly = !work.Access.Policy.IsAdmin,
                   },
            ]);
        }

        if (work.Access.Reach(target, relation.Operation) is null)
        {
            // Of a ref to several objects, the caller may follow the part that they can read.
            return relation.Targets.Any(other => work.Access.Reach(other, relation.Operation) is not null)
                ? Filter.None
                : throw new ForbiddenException(
                    $"You may not read the \"{relation.Name}\" of {source.Plural} here.", relation.Name);
        }

        var far = work.Reader.RestrictInFamily(new Query(target, term.Inner), relation.Operation);
        work.Access.RequireVisible(target, FarFields(term));
        work.Access.RequireVisible(far, FarFields(term));
        return Crossing.Of(term, far);
    }

    /// <summary>A reverse relation reads the ref that its far records hold.</summary>
    private static Field[] FarFields(RelatedFilter term) =>
        term.Step.Relation is ReverseRelation reverse ? [reverse.Attribute] : [];
}
