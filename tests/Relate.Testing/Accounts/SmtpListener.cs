using System.Net;
using System.Net.Sockets;
using System.Text;
using System.Text.RegularExpressions;
using System.Threading.Channels;

namespace Relate.Testing;

/// <summary>A mail as it came over the wire.</summary>
internal sealed partial record ReceivedMail(string Recipient, string? Login, string Data)
{
    public string Token => TokenPattern().Match(Data).Value;

    public string Link => LinkPattern().Match(Data).Value;

    [GeneratedRegex("[0-9a-f]{64}")]
    private static partial Regex TokenPattern();

    [GeneratedRegex(@"https?://\S+")]
    private static partial Regex LinkPattern();
}

/// <summary>Just enough of an SMTP server, on a free loopback port. It offers a plain login and no TLS.</summary>
internal sealed class SmtpListener : IDisposable
{
    private readonly TcpListener listener = new(IPAddress.Loopback, 0);
    private readonly Channel<ReceivedMail> inbox = Channel.CreateUnbounded<ReceivedMail>();

    public SmtpListener()
    {
        listener.Start();
        _ = AcceptAsync();
    }

    /// <summary>What sends an app's mail here.</summary>
    public Dictionary<string, string?> Settings => new()
    {
        ["Relate:Accounts:Mail:Host"] = "127.0.0.1",
        ["Relate:Accounts:Mail:Port"] = $"{((IPEndPoint)listener.LocalEndpoint).Port}",
        ["Relate:Accounts:Mail:Security"] = "None",
        ["Relate:Accounts:Mail:From"] = "hello@example.com",
    };

    public int Waiting => inbox.Reader.Count;

    public async Task<ReceivedMail> NextAsync()
    {
        await Eventually.TrueAsync(() => Waiting > 0);
        return await inbox.Reader.ReadAsync();
    }

    public void Dispose() => listener.Dispose();

    /// <summary>Ends with an error when the listener is disposed of.</summary>
    private async Task AcceptAsync()
    {
        while (true)
        {
            _ = ConverseAsync(await listener.AcceptSocketAsync());
        }
    }

    private async Task ConverseAsync(Socket socket)
    {
        await using var stream = new NetworkStream(socket, ownsSocket: true);
        using var reader = new StreamReader(stream);
        var mail = new ReceivedMail("", null, "");
        await SayAsync("220 ready");
        while (await reader.ReadLineAsync() is { } line)
        {
            var answer = "250 ok";
            switch (line.Split(' '))
            {
                case ["EHLO", ..]:
                    answer = "250-hello\r\n250-8BITMIME\r\n250 AUTH PLAIN";
                    break;
                case ["AUTH", _, var login]:
                    mail =
                        mail with { Login = Encoding.UTF8.GetString(Convert.FromBase64String(login)).Replace('\0', ' ').Trim() };
                    answer = "235 welcome";
                    break;
                case ["RCPT", var recipient, ..]:
                    mail = mail with { Recipient = recipient["TO:<".Length..^1] };
                    break;
                case ["DATA"]:
                    await SayAsync("354 go on");
                    while (await reader.ReadLineAsync() is not (null or ".") and var text)
                    {
                        mail = mail with { Data = $"{mail.Data}{text}\n" };
                    }

                    inbox.Writer.TryWrite(mail);
                    break;
            }

            await SayAsync(answer);
        }

        ValueTask SayAsync(string text) => stream.WriteAsync(Encoding.ASCII.GetBytes($"{text}\r\n"));
    }
}
