using System.Text.Json;
using Microsoft.AspNetCore.Http.Features;
using Relate.Json;

namespace Relate.Http;

/// <summary>Indents a reply for <c>?pretty</c>. A stream is sent as it is, since it would have to be held whole.</summary>
internal static class PrettyJson
{
    private static readonly JsonWriterOptions Indented = JsonText.WriterOptions with { Indented = true, NewLine = "\n" };

    public static Task SendAsAskedAsync(this Reply reply, HttpContext context) =>
        reply is JsonReply { Body.Length: > 0 } or PageReply && IsAsked(context.Request)
            ? SendIndentedAsync(reply, context)
            : reply.SendAsync(context);

    private static bool IsAsked(HttpRequest request) =>
        request.QueryString.Value?.Contains(QueryParameters.Pretty, StringComparison.Ordinal) is true
        && request.Query[QueryParameters.Pretty] is [not "false", ..];

    private static async Task SendIndentedAsync(Reply reply, HttpContext context)
    {
        using var compact = new MemoryStream();
        var connection = context.Features.GetRequiredFeature<IHttpResponseBodyFeature>();
        context.Features.Set<IHttpResponseBodyFeature>(new StreamResponseBodyFeature(compact));
        try
        {
            await reply.SendAsync(context);
        }
        finally
        {
            context.Features.Set(connection);
        }

        using var indented = new MemoryStream();
        await using (var writer = new Utf8JsonWriter(indented, Indented))
        {
            JsonText.Parse(compact.ToArray()).WriteTo(writer);
        }

        context.Response.ContentLength = indented.Length;
        await context.Response.Body.WriteAsync(indented.ToArray(), context.RequestAborted);
    }
}
