using System.Text.Json;
using Microsoft.AspNetCore.Http.Features;

namespace Relate.Http;

/// <summary>Indents a reply for <c>?pretty</c>. A stream is sent as it is, since it would have to be held whole.</summary>
internal static class PrettyJson
{
    private const int EnvelopeBytes = 4096;

    private static readonly JsonWriterOptions Indented = JsonText.WriterOptions with { Indented = true, NewLine = "\n" };

    public static Task SendAsAskedAsync(this Reply reply, HttpContext context) =>
        reply is JsonReply { Body.Length: > 0 } or PageReply && IsAsked(context.Request)
            ? SendIndentedAsync(reply, context)
            : reply.SendAsync(context);

    private static bool IsAsked(HttpRequest request) =>
        request.QueryString.Value?.Contains(QueryParameters.Pretty, StringComparison.Ordinal) is true
        && request.Query[QueryParameters.Pretty] is [not "false", ..];

    /// <summary>Indenting can make JSON many times longer, so the result is sent in parts and never held whole.</summary>
    private static async Task SendIndentedAsync(Reply reply, HttpContext context)
    {
        var rest = await CaptureAsync(reply, context);
        var state = new JsonReaderState(new JsonReaderOptions { MaxDepth = JsonText.MaxDepth });
        await using var writer = new Utf8JsonWriter(context.Response.Body, Indented);
        while (CopySome(rest.Span, ref state, writer) is > 0 and var read)
        {
            rest = rest[read..];
            if (writer.BytesCommitted == 0)
            {
                context.Response.ContentLength = rest.IsEmpty ? writer.BytesPending : null;
            }

            await writer.FlushAsync(context.RequestAborted);
        }
    }

    /// <summary>Sets the reply's status and headers, and gives its body.</summary>
    private static async Task<ReadOnlyMemory<byte>> CaptureAsync(Reply reply, HttpContext context)
    {
        var size = reply is PageReply page ? page.Items.Sum(item => item.Length + 1) : ((JsonReply)reply).Body.Length;
        using var compact = new MemoryStream(size + EnvelopeBytes);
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

        return compact.GetBuffer().AsMemory(0, (int)compact.Length);
    }

    /// <summary>Copies tokens until there is enough to send.</summary>
    /// <returns>How many bytes were read.</returns>
    private static int CopySome(ReadOnlySpan<byte> json, ref JsonReaderState state, Utf8JsonWriter writer)
    {
        var reader = new Utf8JsonReader(json, isFinalBlock: true, state);
        while (writer.BytesPending < Reply.FlushBytes && reader.Read())
        {
            switch (reader.TokenType)
            {
                case JsonTokenType.StartObject:
                    writer.WriteStartObject();
                    break;
                case JsonTokenType.EndObject:
                    writer.WriteEndObject();
                    break;
                case JsonTokenType.StartArray:
                    writer.WriteStartArray();
                    break;
                case JsonTokenType.EndArray:
                    writer.WriteEndArray();
                    break;
                case JsonTokenType.PropertyName:
                    writer.WritePropertyName(reader.GetString()!);
                    break;
                default:
                    JsonElement.ParseValue(ref reader).WriteTo(writer);
                    break;
            }
        }

        state = reader.CurrentState;
        return (int)reader.BytesConsumed;
    }
}
