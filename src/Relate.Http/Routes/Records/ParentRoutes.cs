using Relate.Engine;
using Relate.Expanding;
using Relate.Model;

[assembly: Relate.Register(typeof(Relate.Http.ParentRoutes), Order = 100)]

namespace Relate.Http;

/// <summary>The one record that a ref leads to, or that a one-to-one ref leads back to: <c>/deals/{id}/owner</c>.</summary>
internal sealed class ParentRoutes : IRouteGroup
{
    public void Map(ApiRoutes routes)
    {
        var found =
            from surface in routes.RecordSurfaces
            from schema in routes.Schema.Objects
            where surface.Offers(schema, Operation.Get)
            from relation in RoutableIn(routes.Schema, schema)
            where relation.Targets.Any(target => surface.Offers(target, relation.Operation))
            select (surface, schema, relation);
        foreach (var (surface, schema, relation) in found)
        {
            surface.Get(
                $"/{schema.Plural}/{{id}}/{relation.Name}",
                new RouteInfo(schema.Plural, $"get_{relation.Name}", $"Get the {relation.Name} of a {schema}")
                {
                    Object = schema,
                    Parameters = RecordShaping.Parameters,
                    Reply = RecordShapes.Shaped(routes.Schema, relation.Targets),
                },
                call => call.ReadAsync(work => GetAsync(call, work, schema, relation)));
        }
    }

    /// <summary>
    /// The relations to one record whose names can be a path segment. Routes ignore letter case, so names that differ only by
    /// case are left out. So is a name that <see cref="NestedRoutes"/> uses for a list of children.
    /// </summary>
    private static IEnumerable<Relation> RoutableIn(RelateSchema all, ObjectSchema schema)
    {
        var nested = all.Objects.Where(child => child.Attributes.Any(field => field.Reference?.TargetFor(schema) is not null))
            .Select(child => child.Plural);
        return all.RelationsOf(schema).All.Where(relation => relation is { IsMany: false } and not UserRelation)
            .GroupBy(relation => relation.Name, StringComparer.OrdinalIgnoreCase)
            .Where(namesakes => namesakes.Count() == 1 && !nested.Contains(namesakes.Key, StringComparer.OrdinalIgnoreCase))
            .Select(namesakes => namesakes.First());
    }

    /// <remarks>It has no ETag: the ref may come to name another record that is at the same revision.</remarks>
    private static async ValueTask<Reply> GetAsync(ApiCall call, UnitOfWork work, ObjectSchema schema, Relation relation)
    {
        var record = await work.Reader.GetAsync(schema, call["id"]);
        var projection = call.Shaping(work, [.. relation.Targets]);
        if (await new RelatedReader(work).FollowAsync(relation, record) is not { Neighbours: [{ Record: var parent }] })
        {
            throw HttpRefusalException.NotFound(
                $"The {schema} {Quote.Text(record.Id)} has no {relation.Name}.", "RECORD_NOT_FOUND");
        }

        return Reply.Json(await RecordShaping.ShapeAsync(work, projection, parent));
    }
}
