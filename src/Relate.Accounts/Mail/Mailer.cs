using MailKit.Net.Smtp;
using MailKit.Security;
using Microsoft.Extensions.Logging;
using MimeKit;

namespace Relate.Accounts;

/// <summary>Hands a letter to the SMTP server, or in development writes it to a folder.</summary>
internal sealed partial class Mailer(AccountSetup setup, TimeProvider time, ILogger<Mailer> logger) : IDisposable
{
    private const string DevelopmentFolder = ".relate/mail";
    private const string DevelopmentSender = "relate@localhost";

    /// <summary>Microsoft 365, for one, refuses a sender's fourth connection.</summary>
    private const int MaxConnections = 3;

    private readonly MailSettings settings = setup.Accounts.Mail;
    private readonly SemaphoreSlim connections = new(MaxConnections);

    public async Task SendAsync(Letter letter, CancellationToken cancellationToken)
    {
        using var message = new MimeMessage
        {
            From =
                { new MailboxAddress(settings.AppName, string.IsNullOrEmpty(settings.From) ? DevelopmentSender : settings.From) },
            To = { new MailboxAddress(null, letter.To) },
            Subject = letter.Subject,
            Date = time.GetUtcNow(),
            Body = new TextPart { Text = letter.Text },
        };
        message.Headers.Add(HeaderId.AutoSubmitted, "auto-generated");
        await (settings.UsesSmtp ? SubmitAsync(message, cancellationToken) : SaveAsync(message, cancellationToken));
    }

    public void Dispose() => connections.Dispose();

    private async Task SubmitAsync(MimeMessage message, CancellationToken cancellationToken)
    {
        var security = settings.Security switch
        {
            MailSecurity.None => SecureSocketOptions.None,
            MailSecurity.Tls => SecureSocketOptions.SslOnConnect,
            _ => SecureSocketOptions.StartTls,
        };
        await connections.WaitAsync(cancellationToken);
        try
        {
            using var client = new SmtpClient();
            await client.ConnectAsync(settings.Host!, settings.Port, security, cancellationToken);
            if (!string.IsNullOrEmpty(settings.UserName))
            {
                await client.AuthenticateAsync(settings.UserName, settings.Password!, cancellationToken);
            }

            var format = FormatOptions.Default.Clone();
            format.International = client.Capabilities.HasFlag(SmtpCapabilities.UTF8)
                && message.To.Mailboxes.Single().IsInternational;
            await client.SendAsync(format, message, cancellationToken);
            await client.DisconnectAsync(quit: true, cancellationToken);
        }
        finally
        {
            connections.Release();
        }
    }

    private async Task SaveAsync(MimeMessage message, CancellationToken cancellationToken)
    {
        var folder = Directory.CreateDirectory(string.IsNullOrEmpty(settings.Folder) ? DevelopmentFolder : settings.Folder);
        var path = Path.Join(folder.FullName, $"{Guid.CreateVersion7(message.Date):N}.eml");
        await message.WriteToAsync(path, cancellationToken);
        LogSaved(message.Subject, path);
    }

    [LoggerMessage(LogLevel.Information, "The mail \"{Subject}\" is in {Path}.")]
    private partial void LogSaved(string? subject, string path);
}
