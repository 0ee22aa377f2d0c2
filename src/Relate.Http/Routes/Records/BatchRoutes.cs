using Relate.Engine;

[assembly: Relate.Register(typeof(Relate.Http.BatchRoutes), Order = 110)]

namespace Relate.Http;

/// <summary>Several writes that all happen or none does.</summary>
internal sealed class BatchRoutes : IRouteGroup
{
    private static readonly Shape Operation = Shape.Object(
        ("op", Shape.OneOf("create", "update", "upsert", "delete")),
        ("object", Shape.Text),
        ("id?", Shape.Text),
        ("attributes?", Shape.AnyObject),
        ("ifMatch?", Shape.AnyOf(Shape.Integer, Shape.Text))).Called("BatchOperation");

    private static readonly RouteInfo Info = new("batch", "run", "Make several writes at once, all or nothing")
    {
        Body = Shape.Object(("operations", Shape.ArrayOf(Operation))),
        Reply = Shape.Object(("results", Shape.ArrayOf(Shape.AnyOf(Shape.AnyObject, Shape.Null)))),
    };

    public void Map(ApiRoutes routes)
    {
        foreach (var surface in routes.RecordSurfaces)
        {
            surface.Post("/batch", Info, RunAsync);
        }
    }

    private static ValueTask<Reply> RunAsync(ApiCall call) => call.WriteAsync(async work =>
    {
        var results = await Batch.RunAsync(work, Batch.Read(call.Body, work.Schema, work.Limits), work.Limits.MaxReplyBytes);
        var items = Array.ConvertAll(results, record => record?.Json ?? "null"u8.ToArray());
        return Reply.Json(JsonText.FillLastArray("""{"results":[]}"""u8, items));
    });
}
