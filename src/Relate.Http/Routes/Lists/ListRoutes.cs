using Relate.Lists;
using Relate.Model;

[assembly: Relate.Register(typeof(Relate.Http.ListRoutes), Order = 180)]

namespace Relate.Http;

internal sealed class ListRoutes : IRouteGroup
{
    private const string Tag = "lists";

    private static readonly Shape Kind = Shape.OneOf(SavedList.Types);
    private static readonly Parameter Object = new("object", Shape.Text, "Only the lists of this object.");
    private static readonly Parameter Type = new("type", Kind, "Only the lists of this type.");
    private static readonly Shape RecordIds = Shape.Object(("recordIds", Shape.Texts));

    private static readonly (string, Shape)[] Definition =
        [("name", Shape.Text), ("object", Shape.Text), ("type", Kind), ("filter?", Shape.AnyObject)];

    private static readonly Shape Item =
        Shape.Object([("id", Shape.Text), .. Definition, ("createdAt", Shape.Date), ("updatedAt", Shape.Date)])
            .Called("List")
            .Exported("List")
            .Noted("A static list holds chosen records; a dynamic one is a saved filter.");

    public void Map(ApiRoutes routes)
    {
        if (routes.IsOn(RouteGroup.Lists))
        {
            MapLists(routes);
            MapItems(routes);
        }
    }

    private static void MapLists(ApiRoutes routes)
    {
        routes.Get(
            "/lists",
            new RouteInfo(Tag, "list", "List the lists").Listing(Item, Object, Type),
            ListHandlers.Listing(Object, Type));
        routes.Post(
            "/lists",
            new RouteInfo(Tag, "create", "Create a list").Creating(Shape.Object(Definition), Item),
            ListHandlers.CreateAsync);
        routes.Get("/lists/{id}", new RouteInfo(Tag, "get", "Get a list") { Reply = Item }, ListHandlers.GetAsync);
        routes.Patch(
            "/lists/{id}",
            new RouteInfo(Tag, "update", "Change a list's name or filter")
            {
                Body = Shape.Object(("name?", Shape.Text), ("filter?", Shape.AnyObject)),
                Reply = Item,
            },
            ListHandlers.UpdateAsync);
        routes.Delete(
            "/lists/{id}",
            new RouteInfo(Tag, "delete", "Delete a list, but not its records") { Status = StatusCodes.Status204NoContent },
            ListHandlers.DeleteAsync);
    }

    private static void MapItems(ApiRoutes routes)
    {
        var items = new RouteInfo(Tag, "items", "List a list's records")
        {
            Parameters = [.. RecordQueries.PageParameters, .. RecordShaping.Parameters],
            TakesFilters = true,
        };
        routes.Get("/lists/{id}/items", items with { Reply = Shape.PageOf(Shape.AnyObject) }, ListHandlers.ItemsAsync);
        routes.Get(
            "/lists/{id}/count",
            items with { Name = "count", Summary = "Count a list's records", Reply = Shape.Count },
            ListHandlers.CountAsync);
        routes.Post(
            "/lists/{id}/items",
            new RouteInfo(Tag, "add", "Add records to a static list") { Body = RecordIds, Reply = Shape.Ok },
            ListHandlers.AddAsync);
        routes.Delete(
            "/lists/{id}/items",
            new RouteInfo(Tag, "remove", "Take records off a static list")
            {
                Body = RecordIds,
                Status = StatusCodes.Status204NoContent,
            },
            ListHandlers.RemoveAsync);
    }
}
