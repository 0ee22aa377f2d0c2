using Microsoft.Net.Http.Headers;
using Relate.Blobs;
using Relate.Model;

[assembly: Relate.Register(typeof(Relate.Http.BlobRoutes), Order = 150)]

namespace Relate.Http;

/// <summary>Takes files in, and hands them back in a way that no browser will run.</summary>
internal sealed class BlobRoutes : IRouteGroup
{
    private const string DownloadPath = "/blobs/{hash}";

    private static readonly Shape AnyFile = new Shape.Media("*/*");

    /// <summary>
    /// The types that a browser cannot run as a page, a script or a style sheet. Others are served as bare bytes.
    /// </summary>
    private static readonly string[] PassiveTypes =
    [
        "image/png", "image/jpeg", "image/gif", "image/webp", "image/avif", "image/bmp", "image/tiff", "image/heic",
        "audio/mpeg", "audio/mp4", "audio/ogg", "audio/wav", "audio/webm",
        "video/mp4", "video/ogg", "video/quicktime", "video/webm",
        "text/plain", "text/csv", "application/json", "application/pdf", "application/zip",
        "application/vnd.openxmlformats-officedocument.presentationml.presentation",
        "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
        "application/vnd.openxmlformats-officedocument.wordprocessingml.document",
    ];

    private static readonly RouteInfo UploadInfo = new("blobs", "upload", "Store a file under its SHA-256")
    {
        Body = AnyFile,
        Status = StatusCodes.Status201Created,
        Reply = Shape.Object(
            ("hash", Shape.Text.Noted("The SHA-256 of the content. A `blob` attribute holds it.")),
            ("size", Shape.Integer),
            ("contentType", Shape.Text)).Called("BlobInfo").Exported("StoredBlob"),
    };

    private static readonly RouteInfo DownloadInfo =
        new("blobs", "download", "Get a file that you uploaded, or that a record you may read refers to")
        {
            IsConditional = true,
            Reply = AnyFile,
            OtherReplies =
            [
                new(StatusCodes.Status206PartialContent, "The part that Range asked for.", AnyFile),
                new(StatusCodes.Status412PreconditionFailed, "If-Match names another file."),
                new(StatusCodes.Status416RangeNotSatisfiable, "The range is not within the file."),
            ],
        };

    public void Map(ApiRoutes routes)
    {
        routes.Post(
            "/blobs",
            UploadInfo,
            call => UploadedFile.ReceiveAsync(call, BlobAccess.RequireUploader, file => StoreAsync(call, file, routes.Prefix)));
        routes.Get(DownloadPath, DownloadInfo, DownloadAsync);

        // Scopes get the download route too, since the anonymous readers of a scope can reach nothing outside it.
        foreach (var scoped in routes.RecordSurfaces.Where(surface => surface.Prefix != routes.Prefix))
        {
            if (routes.Schema.Objects.Any(schema => schema.Blobs.Count > 0 && scoped.Offers(schema, Operation.Get)))
            {
                scoped.Get(DownloadPath, DownloadInfo, DownloadAsync);
            }
        }
    }

    private static async Task SendAsync(HttpContext context, BlobDownload download)
    {
        await using (download)
        {
            var headers = context.Response.Headers;
            headers.XContentTypeOptions = "nosniff";
            headers.ContentSecurityPolicy = "default-src 'none'; frame-ancestors 'none'; sandbox";
            headers.ContentDisposition = "attachment";

            // The bytes never change, but the right to read them can.
            headers.CacheControl = "private, no-cache";
            var tag = new EntityTagHeaderValue($"\"{download.Info.Hash}\"");
            var type = SafeType(download.Info.ContentType);
            await TypedResults.Stream(download.Content, type, entityTag: tag, enableRangeProcessing: true)
                .ExecuteAsync(context);
        }
    }

    private static string SafeType(string contentType) =>
        PassiveTypes.Contains(contentType.Split(';')[0].Trim(), StringComparer.OrdinalIgnoreCase) && !contentType.Contains(',')
            ? contentType
            : BlobLibrary.UnknownType;

    private static async Task<JsonReply> StoreAsync(ApiCall call, UploadedFile file, string prefix)
    {
        var blob = await BlobLibrary.UploadAsync(call.Session, file.Content, file.ContentType, call.Aborted);
        var reply = Reply.Object(
            writer =>
            {
                writer.WriteString("hash", blob.Hash);
                writer.WriteNumber("size", blob.Size);
                writer.WriteString("contentType", blob.ContentType);
            },
            StatusCodes.Status201Created);
        return reply with { Location = $"{call.Http.Request.PathBase}{prefix}/blobs/{blob.Hash}" };
    }

    private static async ValueTask<Reply> DownloadAsync(ApiCall call)
    {
        var download = await BlobLibrary.OpenAsync(call.Session, call["hash"], call.Aborted);
        return Reply.Streamed(context => SendAsync(context, download));
    }
}
