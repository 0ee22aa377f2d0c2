using Relate.Engine;
using Relate.Model;
using Relate.Transfer;

[assembly: Relate.Register(typeof(Relate.Http.ExportRoutes), Order = 140)]

namespace Relate.Http;

/// <summary>Sends all the records that a list would page through as one file.</summary>
internal sealed class ExportRoutes : IRouteGroup
{
    private static readonly Parameter Format =
        new("$format", Shape.OneOf(FileFormat.Exported.Select(format => format.Name)), "The kind of file; csv by default.");

    private static readonly Parameter Order =
        RecordQueries.Order with { Description = "The direction. With neither this nor orderBy, oldest first." };

    private static readonly Parameter[] Parameters =
    [
        Format, .. RecordQueries.FilterParameters, RecordQueries.OrderBy, Order, RecordQueries.Sort, RecordQueries.Nulls,
        RecordShaping.Counts,
    ];

    public void Map(ApiRoutes routes)
    {
        foreach (var surface in routes.RecordSurfaces)
        {
            foreach (var schema in routes.Schema.Objects.Where(schema => surface.Offers(schema, Operation.List)))
            {
                var info = new RouteInfo(schema.Plural, "export", $"Download {schema.Plural} as a file")
                {
                    Object = schema,
                    TakesFilters = true,
                    Parameters = Parameters,
                    Reply = new Shape.Media([.. FileFormat.Exported.Select(format => format.MediaType).Distinct()]),
                };
                surface.Get($"/{schema.Plural}/export", info, call => ExportAsync(call, schema));
            }
        }
    }

    private static async ValueTask<Reply> ExportAsync(ApiCall call, ObjectSchema schema)
    {
        await call.Session.RequireAsync(work => work.Access.Require(schema, Operation.List), call.Aborted);
        var format = FileFormat.ForExport(call.Parameters.Text(Format) ?? "csv", Format.Name);
        var query = call.Filtered(schema) with { Order = call.Ordering(schema) ?? Ordering.OldestFirst };
        var counts = call.Parameters.List(RecordShaping.Counts) ?? [];
        var export = await Exporter.StartAsync(call.Session, query, counts, call.Aborted);

        // A failure from here on breaks the connection, so a file that was cut short is never taken for whole.
        return Reply.Streamed(context =>
        {
            context.Response.ContentType = $"{format.MediaType}; charset=utf-8";
            context.Response.Headers.ContentDisposition = $"attachment; filename=\"{schema.Plural}.{format.Name}\"";
            context.Response.Headers.XContentTypeOptions = "nosniff";
            return HttpMethods.IsHead(context.Request.Method)
                ? Task.CompletedTask
                : export.WriteAsync(format.Format, context.Response.Body, progress: null, call.Aborted);
        });
    }
}
