using Microsoft.Net.Http.Headers;
using Relate.Engine;
using Relate.Model;
using Relate.Transfer;

[assembly: Relate.Register(typeof(Relate.Http.ImportRoutes), Order = 130)]

namespace Relate.Http;

/// <summary>Creates and updates an object's records from a file.</summary>
internal sealed class ImportRoutes : IRouteGroup
{
    private static readonly Parameter DryRun = new("dryRun", Shape.Boolean, "Checks the file and counts, but changes nothing.");

    private static readonly RouteInfo Info = new("", "import", "")
    {
        Parameters =
        [
            DryRun,
            .. ImportOption.All.Select(known => new Parameter(known.Name, Shape.Text, $"{known.Values}. {known.Description}")),
        ],
        Body = new Shape.Media([.. FileFormat.All.Select(format => format.MediaType).Distinct()]),
        Reply = Shape.Object(
            ("created", Shape.Integer),
            ("updated", Shape.Integer),
            ("ignoredColumns?", Shape.Texts.Noted("The file's columns that match no attribute.")))
            .Called("ImportResult").Exported("ImportResult"),
    };

    public void Map(ApiRoutes routes)
    {
        foreach (var surface in routes.RecordSurfaces)
        {
            var writable = routes.Schema.Objects.Where(schema => AccessRules.Writes.Any(write => surface.Offers(schema, write)));
            foreach (var schema in writable)
            {
                surface.Post(
                    $"/{schema.Plural}/import",
                    Info with { Tag = schema.Plural, Object = schema, Summary = $"Import {schema.Plural} from a file" },
                    call => UploadedFile.ReceiveAsync(
                        call, work => Admit(call, work.Access, schema), file => ImportAsync(call, schema, file)));
            }
        }
    }

    private static void Admit(ApiCall call, AccessRules access, ObjectSchema schema)
    {
        access.RequireWrite(schema);
        _ = OptionsOf(call);
    }

    private static ImportOptions OptionsOf(ApiCall call) =>
        ImportOption.All.Aggregate(
            new ImportOptions { DryRun = call.Parameters.Flag(DryRun) },
            (options, option) => call.Parameters.All.Where(pair => pair.Name == option.Name)
                .Select(pair => pair.Value)
                .Aggregate(options, option.Apply));

    private static async Task<JsonReply> ImportAsync(ApiCall call, ObjectSchema schema, UploadedFile file)
    {
        var options = OptionsOf(call);
        _ = MediaTypeHeaderValue.TryParse(file.ContentType, out var type);

        // Many clients declare UTF-8 whatever they send, and it is what is tried first anyway.
        var charset = type?.Charset.Value?.Trim('"').ToLowerInvariant() is { } named and not "utf-8" ? named : null;
        var format = FileFormat.Find(Path.GetExtension(file.Name)) ?? FileFormat.Find(type?.MediaType.Value);
        options = options with
        {
            Format = options.Format ?? format?.Format,
            Encoding = options.Encoding ?? charset,
        };

        var result = await Importer.RunAsync(call.Session, schema, file.Content, options, call.Aborted);
        return Reply.Object(writer =>
        {
            writer.WriteNumber("created", result.Created);
            writer.WriteNumber("updated", result.Updated);
            if (result.IgnoredColumns.Count > 0)
            {
                writer.WriteTexts("ignoredColumns", result.IgnoredColumns);
            }
        });
    }
}
