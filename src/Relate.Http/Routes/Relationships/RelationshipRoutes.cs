using Relate.Engine;
using Relate.Model;
using Relate.Relationships;

[assembly: Relate.Register(typeof(Relate.Http.RelationshipRoutes), Order = 160)]

namespace Relate.Http;

internal sealed class RelationshipRoutes : IRouteGroup
{
    private const string Tag = "relationships";

    private static readonly Parameter Type = new("type", Shape.Text, "Only those of this type.");

    private static readonly Parameter To = new("to", Shape.Text, "Only those that go to this record, given as object/id.");

    private static readonly (string, Shape)[] Ends =
        [("from", RecordPaths.KeyShape), ("to", RecordPaths.KeyShape), ("type", Shape.Text)];

    private static readonly Shape Item =
        new Shape.Members([("id", Shape.Text), .. Ends, ("createdAt", Shape.Date)], Others: Shape.Any)
            .Called("Relationship")
            .Exported("Relationship")
            .Noted("A typed link between two records. Its own attributes lie beside the fixed fields.");

    private static readonly Shape Wanted = Shape.Object([.. Ends, ("attributes?", Shape.AnyObject)]);

    public void Map(ApiRoutes routes)
    {
        if (!routes.IsOn(RouteGroup.Relationships))
        {
            return;
        }

        routes.Get(
            "/relationships", Listing("list", "List relationships"), call => call.ReadAsync(work => ListAsync(call, work, null)));
        routes.Get(
            $"/relationships{RecordPaths.Pattern}",
            Listing("listOfRecord", "List the relationships from and to a record"),
            call => call.ReadAsync(work => ListAsync(call, work, call.RecordInPath())));
        routes.Post(
            "/relationships",
            new RouteInfo(Tag, "create", "Relate two records").Creating(Wanted, Item),
            CreateAsync);
        routes.Put(
            "/relationships",
            new RouteInfo(Tag, "attach", "Relate two records, unless that has been done") { Body = Wanted, Reply = Item },
            AttachAsync);
        routes.Delete(
            $"/relationships{RecordPaths.Pattern}",
            new RouteInfo(Tag, "detach", "Delete the relationships from and to a record")
            {
                Parameters = [Type, To],
                Reply = Shape.Object(("deleted", Shape.Integer)),
            },
            DetachAsync);
        routes.Patch(
            "/relationships/{id}",
            new RouteInfo(Tag, "update", "Set some attributes of a relationship") { Body = Shape.AnyObject, Reply = Item },
            UpdateAsync);
        routes.Delete(
            "/relationships/{id}",
            new RouteInfo(Tag, "delete", "Delete a relationship") { Status = StatusCodes.Status204NoContent },
            DeleteAsync);
    }

    private static RouteInfo Listing(string name, string summary) => new RouteInfo(Tag, name, summary).Listing(Item, Type);

    private static ValueTask<Reply> ListAsync(ApiCall call, UnitOfWork work, RecordKey? record) => call.PageAsync(
        work.SystemRecords,
        new RelationshipStore(work).QueryFor(record, call.Parameters.Text(Type)),
        stored => new Relationship(stored).ToJson());

    private static ValueTask<Reply> CreateAsync(ApiCall call) => call.WriteAsync(async work =>
        Reply.Json((await new RelationshipStore(work).CreateAsync(call.Body)).ToJson(), StatusCodes.Status201Created));

    private static ValueTask<Reply> AttachAsync(ApiCall call) => call.WriteAsync(async work =>
        Reply.Json((await new Attachments(work).AttachAsync(NewRelationship.Read(call.Body, work.Schema))).ToJson()));

    private static ValueTask<Reply> DetachAsync(ApiCall call) => call.WriteAsync(async work =>
    {
        RecordKey? to = call.Parameters.Text(To)?.Split('/', 2) switch
        {
            null => null,
            [var name, var id] => new RecordKey(work.Schema.RequireObject(name, To.Name).Name, id),
            _ => throw new RecordValidationException(To.Name, "to must be an object's name, a slash and an id."),
        };
        var deleted = await new Attachments(work).DetachAsync(call.RecordInPath(), call.Parameters.Text(Type), to);
        return Reply.Object(writer => writer.WriteNumber("deleted", deleted));
    });

    private static ValueTask<Reply> UpdateAsync(ApiCall call) => call.WriteAsync(async work =>
        Reply.Json((await new RelationshipStore(work).UpdateAsync(call["id"], call.Body)).ToJson()));

    private static ValueTask<Reply> DeleteAsync(ApiCall call) => call.WriteAsync(async work =>
    {
        await new RelationshipStore(work).DeleteAsync(call["id"]);
        return Reply.NoContent;
    });
}
