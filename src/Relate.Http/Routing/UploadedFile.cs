using System.Net.Mime;
using System.Text;
using Microsoft.AspNetCore.WebUtilities;
using Microsoft.Net.Http.Headers;
using Relate.Blobs;
using Relate.Engine;

namespace Relate.Http;

/// <summary>A file that was sent as the whole body of a request, or as the first file of a form.</summary>
internal sealed record UploadedFile(Stream Content, string? ContentType, string? Name)
{
    /// <summary>Receives the file and acts on it, or replays the reply that its <c>Idempotency-Key</c> got before.</summary>
    /// <param name="call">The request.</param>
    /// <param name="admit">Refuses the caller or their parameters, before any of the file is taken in.</param>
    /// <param name="act">Stores the file. It must be safe to repeat, since the key is stored in a later transaction.</param>
    public static async ValueTask<Reply> ReceiveAsync(
        ApiCall call, Action<UnitOfWork> admit, Func<UploadedFile, Task<JsonReply>> act)
    {
        var (request, session) = (call.Http.Request, call.Session);
        await session.RequireAsync(admit, call.Aborted);


        await using var body = await SpoolAsync(call);
        var part = await FindFormFileAsync(request.ContentType, body.Content, call.Aborted);
        await using var form = part is null ? null : await ReadFormFileAsync(part.Content, call.Aborted);
        var file = form is null
            ? new UploadedFile(body.Content, request.ContentType, null)
            : part! with { Content = form.Content };
        if (IdempotentRequest.Of(request, Encoding.ASCII.GetBytes((form ?? body).Hash)) is not { } keyed)
        {
            return await act(file);
        }

        var earlier = await session.RehearseAsync(work => keyed.RunAsync(work, _ => new(Reply.NoContent)), call.Aborted);
        if (earlier.IsReplay)
        {
            return earlier;
        }

        var reply = await act(file);
        try
        {
            return await session.WriteAsync(work => keyed.RunAsync(work, _ => new(reply)), CancellationToken.None);
        }
        catch (RelateException)
        {
            // The file has been taken in, so the caller is told so even though the reply could not be kept.
            return reply;
        }
    }

    /// <summary>Takes the whole body in, onto the disk.</summary>
    public static Task<Spool> SpoolAsync(ApiCall call)
    {
        var maxBytes = call.Engine.Limits.MaxUploadBytes;
        Spool.CheckSize(call.Http.Request.ContentLength ?? 0, maxBytes);
        ServerLimits.AllowAnyBody(call.Http);
        return Spool.ReadAsync(call.Http.Request.Body, maxBytes, call.Aborted);
    }

    /// <returns>Null if the body is not a form.</returns>
    private static async Task<UploadedFile?> FindFormFileAsync(
        string? contentType, Stream body, CancellationToken cancellationToken)
    {
        if (!MediaTypeHeaderValue.TryParse(contentType, out var type)
            || !type.MediaType.Equals(MediaTypeNames.Multipart.FormData, StringComparison.OrdinalIgnoreCase))
        {
            return null;
        }

        try
        {
            var reader = new MultipartReader(HeaderUtilities.RemoveQuotes(type.Boundary).ToString(), body);
            while (await reader.ReadNextSectionAsync(cancellationToken) is { } section)
            {
                if (section.AsFileSection() is { } file)
                {
                    return new UploadedFile(section.Body, section.ContentType, file.FileName);
                }
            }
        }
        catch (Exception error) when (error is IOException or InvalidDataException or ArgumentException)
        {
            throw BrokenForm();
        }

        throw BrokenForm();
    }

    private static async Task<Spool> ReadFormFileAsync(Stream part, CancellationToken cancellationToken)
    {
        try
        {
            return await Spool.ReadAsync(part, cancellationToken);
        }
        catch (Exception error) when (error is IOException or InvalidDataException)
        {
            throw BrokenForm();
        }
    }

    private static RecordValidationException BrokenForm() =>
        new("file", "The form has no complete file in it. Send one, or send the file itself as the body.");
}
