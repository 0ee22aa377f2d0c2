using Relate.Engine;
using Relate.Model;

[assembly: Relate.Register(typeof(Relate.Http.RecordRoutes), Order = 80)]

namespace Relate.Http;

/// <summary>The routes under each object's plural.</summary>
internal sealed class RecordRoutes : IRouteGroup
{
    private static readonly (string, Shape)[] PlanProperties =
    [
        ("strategy", Shape.OneOf("lookup", "index", "all", "scan")),
        ("indexes", Shape.ArrayOf(Shape.Texts)),
        ("ranges", Shape.Integer),
        ("filtersRows", Shape.Boolean),
        ("sortsInMemory", Shape.Boolean),
        ("suggestedIndex?", Shape.Texts),
    ];

    private static readonly Shape RelationPlanShape = Shape.Object(
    [
        ("path", Shape.Text),
        ("object", Shape.Text),
        ("way", Shape.OneOf(RelationPlan.FromFarEnd, RelationPlan.FromRow, RelationPlan.ByTrial)),
        .. PlanProperties,
    ]);

    private static readonly Shape Plan =
        Shape.Object([.. PlanProperties, ("relations?", Shape.ArrayOf(RelationPlanShape))]).Called("QueryPlan");

    private static readonly Shape Json = Shape.Any.Exported("Json");

    private static readonly (string Name, Shape Shape)[] Totals =
    [
        ("count", Shape.Integer),
        ("sum?", Shape.Number),
        ("avg?", Shape.AnyOf(Shape.Number, Shape.Null)),
        ("min?", Json),
        ("max?", Json),
    ];

    private static readonly Shape Aggregate = Shape.Object(
    [
        .. Totals,
        ("groups?", Shape.MapOf(Shape.Integer)),
        ("groupSums?", Shape.MapOf(Shape.Number)),
        ("groupAvgs?", Shape.MapOf(Shape.AnyOf(Shape.Number, Shape.Null))),
        ("groupMins?", Shape.MapOf(Json)),
        ("groupMaxes?", Shape.MapOf(Json)),
        ("rows?", Shape.ArrayOf(Shape.Object([("group", Shape.ArrayOf(Json)), .. Totals]))),
    ]).Called("Aggregate").Exported("Aggregate");

    private static readonly Parameter[] Measures =
    [
        RecordQueries.GroupBy,
        new("$sum", Shape.Text, "The number field to add up, exactly. Each measure may follow refs, as in owner.quota."),
        new("$avg", Shape.Text, "The number field to average."),
        new("$min", Shape.Text, "The field whose least value is wanted."),
        new("$max", Shape.Text, "The field whose greatest value is wanted."),
    ];

    public static RouteInfo Listing(RelateSchema all, ObjectSchema schema, string name, string summary) =>
        new(schema.Plural, name, summary)
        {
            Object = schema,
            TakesFilters = true,
            Parameters = [.. RecordQueries.PageParameters, .. RecordShaping.Parameters, RecordQueries.Explain],
            Reply = Shape.AnyOf(Shape.CollectionOf(RecordShapes.Shaped(all, schema)), Plan),
        };

    public static RouteInfo Single(ObjectSchema schema, string name, string summary) =>
        new(schema.Plural, name, summary) { Object = schema, Reply = RecordShapes.Whole(schema) };

    public void Map(ApiRoutes routes)
    {
        foreach (var surface in routes.RecordSurfaces)
        {
            foreach (var schema in routes.Schema.Objects)
            {
                var handlers = new RecordHandlers(schema, $"{surface.Prefix}/{schema.Plural}");
                MapReads(surface, schema, handlers);
                MapWrites(surface, schema, handlers);
            }
        }
    }

    private static void MapReads(ApiRoutes routes, ObjectSchema schema, RecordHandlers handlers)
    {
        var plural = schema.Plural;
        if (routes.Offers(schema, Operation.List))
        {
            routes.Get($"/{plural}", Listing(routes.Schema, schema, "list", $"List {plural}"), handlers.ListAsync);
            routes.Get(
                $"/{plural}/aggregate",
                Listing(routes.Schema, schema, "aggregate", $"Count, group and add up {plural}") with
                {
                    Parameters = [.. RecordQueries.FilterParameters, .. Measures, RecordQueries.Explain],
                    Reply = Shape.AnyOf(Aggregate, Plan),
                },
                handlers.AggregateAsync);
        }

        if (routes.Offers(schema, Operation.Count))
        {
            // It takes a list's parameters, so that a client can send the same query to both.
            var count =
                Listing(routes.Schema, schema, "count", $"Count {plural}") with { Reply = Shape.AnyOf(Shape.Count, Plan) };
            routes.Get($"/{plural}/count", count, handlers.CountAsync);
        }

        if (routes.Offers(schema, Operation.Get))
        {
            var get = Single(schema, "get", $"Get a {schema}") with
            {
                IsConditional = true,
                Parameters = RecordShaping.Parameters,
                Reply = RecordShapes.Shaped(routes.Schema, schema),
            };
            routes.Get($"/{plural}/{{id}}", get, handlers.GetAsync);
        }
    }

    private static void MapWrites(ApiRoutes routes, ObjectSchema schema, RecordHandlers handlers)
    {
        var plural = schema.Plural;
        if (routes.Offers(schema, Operation.Create))
        {
            var create = Single(schema, "create", $"Create a {schema}") with { Body = RecordShapes.New(schema) };
            routes.Post($"/{plural}", create with { Status = StatusCodes.Status201Created }, handlers.CreateAsync);
        }

        if (routes.Offers(schema, Operation.Upsert))
        {
            var upsert = Single(schema, "upsert", $"Create a {schema}, or update the one with the same uniqueBy value");
            routes.Put(
                $"/{plural}", upsert with { Body = RecordShapes.Changes(schema), IsConditional = true }, handlers.UpsertAsync);
        }

        if (routes.Offers(schema, Operation.Update))
        {
            var update = Single(schema, "update", $"Change some attributes of a {schema}") with { IsConditional = true };
            routes.Patch($"/{plural}/{{id}}", update with { Body = RecordShapes.Changes(schema) }, handlers.UpdateAsync);
        }

        if (routes.Offers(schema, Operation.Delete))
        {
            var delete = Single(schema, "delete", $"Delete a {schema}") with { IsConditional = true, Reply = null };
            routes.Delete($"/{plural}/{{id}}", delete with { Status = StatusCodes.Status204NoContent }, handlers.DeleteAsync);
        }
    }
}
