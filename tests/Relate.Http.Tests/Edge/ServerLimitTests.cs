using System.Net.Sockets;
using System.Text;

namespace Relate.Http.Tests.Edge;

/// <summary>With the default limits, it is the API that refuses a request and not the web server.</summary>
public sealed class ServerLimitTests : CrmTest
{
    [Fact]
    public async Task A_thousand_of_the_longest_ids_fit_in_a_URL_and_their_pages_have_short_headers()
    {
        var path = $"/deals?id[in]=d1,d2,{Ids(998, 128)}&limit=1";

        var page = await Api.MustAsync($"GET {path}&cursor=");
        var last = await Api.MustAsync($"GET {path}&cursor={page["nextCursor"]}");

        Assert.DoesNotContain("Link", page.Headers.Keys);
        Assert.Equal(["d1", "d2"], new[] { page["records.0.id"], last["records.0.id"] }.Order());
    }

    [Theory]
    [InlineData(5, 400, "MaxInValues")]
    [InlineData(36, 414, "MaxUrlBytes")]
    public async Task Twenty_thousand_values_are_refused_by_the_name_of_a_limit(int length, int status, string setting)
    {
        var reply = await Api.SendAsync($"GET /deals?id[in]={Ids(20_000, length)}");

        Assert.Equal((status, "LIMIT_EXCEEDED"), (reply.Status, reply["error.code"]));
        Assert.Contains($"Relate:Limits:{setting}", reply["error.message"]);
    }

    [Theory]
    [InlineData("/deals", false, "MaxRequestBytes")]
    [InlineData("/deals", true, "MaxRequestBytes")]
    [InlineData("/blobs", false, "MaxUploadBytes")]
    [InlineData("/nowhere", false, "NOT_FOUND")]
    public async Task A_client_that_sends_a_huge_body_before_it_listens_gets_the_error(string path, bool isChunked, string cause)
    {
        const int Size = 40_000_000;
        var cancellation = TestContext.Current.CancellationToken;
        using var client = new TcpClient();
        await client.ConnectAsync(Api.Root.Host, Api.Root.Port, cancellation);
        var stream = client.GetStream();
        var framing = isChunked ? $"Transfer-Encoding: chunked\r\n\r\n{Size:x}\r\n" : $"Content-Length: {Size}\r\n\r\n";
        var head = $"POST /api{path} HTTP/1.1\r\nHost: {Api.Root.Authority}\r\nConnection: close\r\n{framing}";

        await stream.WriteAsync(Encoding.ASCII.GetBytes(head), cancellation);
        await stream.WriteAsync(new byte[Size], cancellation);
        await stream.WriteAsync(Encoding.ASCII.GetBytes(isChunked ? "\r\n0\r\n\r\n" : ""), cancellation);

        using var reply = new StreamReader(stream);
        Assert.Contains(cause, await reply.ReadToEndAsync(cancellation));
    }

    private static string Ids(int count, int length) =>
        string.Join(',', Enumerable.Range(0, count).Select(number => $"{number}".PadLeft(length, 'x')));
}
