using Relate.Access;
using Relate.Queries;
using Relate.Schema;

namespace Relate.Http;

/// <summary>
/// A parent's children, at <c>/parents/{id}/children/by/{ref}</c>, and without the last two segments if only one ref of the
/// child leads to that parent.
/// </summary>
internal sealed class NestedRoutes : IRouteGroup
{
    public void Map(ApiRoutes routes)
    {
        var families =
            from surface in routes.RecordSurfaces
            from child in routes.Schema.Objects
            from refs in child.Attributes.Where(attribute => attribute.Ref is not null)
                .GroupBy(attribute => attribute.Ref!.Target)
            from reference in refs
            select (surface, child, reference, IsOnly: refs.Count() == 1);
        foreach (var (surface, child, reference, isOnly) in families)
        {
            var parent = routes.Schema.FindObject(reference.Ref!.Target)!;
            var path = $"/{parent.Plural}/{{id}}/{child.Plural}";
            Map(surface, $"{path}/by/{reference.Name}", $"By_{reference.Name}", child, reference);
            if (isOnly)
            {
                Map(surface, path, $"Of_{parent.Name}", child, reference);
            }
        }
    }

    private static void Map(ApiRoutes routes, string pattern, string suffix, ObjectSchema child, Field reference)
    {
        var handlers = new RecordHandlers(child, $"{routes.Prefix}/{child.Plural}");
        var whose = $"whose {reference} is this {reference.Ref!.Target}";
        if (routes.Offers(child, Operation.List))
        {
            routes.Get(
                pattern,
                RecordRoutes.Listing(child, $"list{suffix}", $"List the {child.Plural} {whose}"),
                call => handlers.ListAsync(call, Filter.Equal(reference, call["id"])));
        }

        if (routes.Offers(child, Operation.Create))
        {
            routes.Post(
                pattern,
                RecordRoutes.Single(child, $"create{suffix}", $"Create a {child} {whose}") with
                {
                    Body = new Shape.NewRecordOf(child, reference),
                    Status = StatusCodes.Status201Created,
                },
                call => handlers.CreateAsync(call, input => input.With(reference, call["id"])));
        }
    }
}
