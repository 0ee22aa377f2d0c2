using System.Buffers;
using System.Globalization;
using System.Text;

namespace Relate.Http;

/// <summary>A collection, sent from its items' JSON as that was stored.</summary>
/// <param name="Items">The JSON of each item.</param>
/// <param name="IsEnveloped">True for <c>{"records", "nextCursor"}</c>, false for a bare array.</param>
internal sealed record PageReply(IReadOnlyList<byte[]> Items, bool IsEnveloped) : Reply
{
    public string? NextCursor { get; init; }

    /// <summary>The URL of the next page.</summary>
    public string? Next { get; init; }

    /// <summary>The number of items on all pages, if it was asked for.</summary>
    public long? Total { get; init; }

    public override async Task SendAsync(HttpContext context)
    {
        var start = IsEnveloped ? "{\"records\":["u8.ToArray() : [(byte)'['];
        var end = Encoding.ASCII.GetBytes(
            !IsEnveloped ? "]" : NextCursor is null ? "]}" : $"],\"nextCursor\":\"{NextCursor}\"}}");

        var response = context.Response;
        response.ContentType = JsonContentType;
        response.ContentLength = start.Length + Items.Sum(item => (long)item.Length) + Math.Max(0, Items.Count - 1) + end.Length;
        response.Headers.Link = Next is null ? null : $"<{Next}>; rel=\"next\"";
        response.Headers["Content-Total"] = Total?.ToString(CultureInfo.InvariantCulture);
        await response.StartAsync();

        var writer = response.BodyWriter;
        writer.Write(start);
        for (int index = 0, unflushed = 0; index < Items.Count; index++)
        {
            writer.Write(index == 0 ? [] : ","u8);
            writer.Write(Items[index]);
            if ((unflushed += Items[index].Length) > FlushBytes)
            {
                unflushed = 0;
                await writer.FlushAsync(context.RequestAborted);
            }
        }

        await writer.WriteAsync(end);
    }
}
