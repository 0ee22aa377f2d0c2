using Relate.Model;

[assembly: Relate.Register(typeof(Relate.Http.NestedRoutes), Order = 90)]

namespace Relate.Http;

/// <summary>
/// The routes to a parent's children, such as <c>/people/{id}/deals/by/owner</c>. If deals have only one ref to people,
/// <c>/people/{id}/deals</c> works too.
/// </summary>
internal sealed class NestedRoutes : IRouteGroup
{
    public void Map(ApiRoutes routes)
    {
        var families =
            from surface in routes.RecordSurfaces
            from child in routes.Schema.Objects
            from parent in routes.Schema.Objects
            let refs = child.Attributes.Where(attribute => attribute.Reference?.TargetFor(parent) is not null).ToList()
            from reference in refs
            select (surface, parent, child, reference, IsOnly: refs.Count == 1);
        foreach (var (surface, parent, child, reference, isOnly) in families)
        {
            var path = $"/{parent.Plural}/{{id}}/{child.Plural}";
            var suffix = reference.Item.Ref?.Target == parent.Name ? $"By_{reference}" : $"Of_{parent}_by_{reference}";
            Map(surface, $"{path}/by/{reference.Name}", suffix, parent, child, reference);
            if (isOnly)
            {
                Map(surface, path, $"Of_{parent.Name}", parent, child, reference);
            }
        }
    }

    private static void Map(
        ApiRoutes routes, string pattern, string suffix, ObjectSchema parent, ObjectSchema child, Field reference)
    {
        var handlers = new RecordHandlers(child, $"{routes.Prefix}/{child.Plural}");
        var whose = $"whose {reference} {(reference.IsMany ? "has" : "is")} this {parent}";
        var target = reference.Reference!.TargetFor(parent)!;
        if (routes.Offers(child, Operation.List))
        {
            routes.Get(
                pattern,
                RecordRoutes.Listing(routes.Schema, child, $"list{suffix}", $"List the {child.Plural} {whose}"),
                call => handlers.ListAsync(call, Filter.Equal(reference, ParentOf(call))));
        }

        if (routes.Offers(child, Operation.Create))
        {
            routes.Post(
                pattern,
                RecordRoutes.Single(child, $"create{suffix}", $"Create a {child} {whose}") with
                {
                    Body = RecordShapes.New(child, reference is { IsMany: true, IsRequired: false } ? null : reference),
                    Status = StatusCodes.Status201Created,
                },
                call => handlers.CreateAsync(call, input => Place(input, reference, ParentOf(call))));
        }

        Value ParentOf(ApiCall call) => reference.Reference.ValueOf(new RecordKey(target, call["id"]));
    }

    /// <summary>
    /// The parent takes the place of what the body has in a plain ref, and joins what it has in a ref with many.
    /// </summary>
    private static RecordInput Place(RecordInput input, Field reference, Value parent)
    {
        if (!reference.IsMany)
        {
            return input.With(reference, parent);
        }

        var sent = reference.Type.ItemsOf(input.Values.GetValueOrDefault(reference));
        input.Values[reference] = reference.Type.Holding([.. sent, parent]);
        return input;
    }
}
