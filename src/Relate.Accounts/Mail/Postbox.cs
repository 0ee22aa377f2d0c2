using System.Collections.Concurrent;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Relate.Engine;

namespace Relate.Accounts;

/// <summary>
/// Composes and sends mail in the background, so that neither the reply nor its delay reveals whether an address has an account.
/// A mail holds a secret token, so it is never stored: a failed one is logged, and the user asks again.
/// </summary>
internal sealed partial class Postbox(AccountSetup setup, AttemptLimits attempts, Mailer mailer, ILogger<Postbox> logger)
    : IHostedService
{
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(2);

    private readonly ConcurrentDictionary<Task, bool> underWay = [];

    /// <summary>Ends when all that has been posted so far has been dealt with.</summary>
    public Task Drained => Task.WhenAll(underWay.Keys);

    /// <param name="visitor">Who asked.</param>
    /// <param name="email">The address that they named.</param>
    /// <param name="compose">A transaction that gives the mail or null. It can outlive the request, so must not use it.</param>
    public async ValueTask PostAsync(Visitor visitor, string email, Func<UnitOfWork, ValueTask<Letter?>> compose)
    {
        await attempts.CountMailAsync(visitor, email);
        var session = visitor.Session;
        var delivery = Task.Run(() => DeliverAsync(session, compose), CancellationToken.None);
        underWay[delivery] = true;
        _ = delivery.ContinueWith(done => underWay.TryRemove(done, out _), TaskScheduler.Default);

        // A developer's script looks in the folder as soon as it has the reply.
        if (!setup.Accounts.Mail.UsesSmtp)
        {
            await delivery;
        }
    }

    /// <summary>Mails a link to the account that has this address. Nothing is sent if there is none, or it is banned.</summary>
    public ValueTask PostLinkAsync(
        Visitor visitor, string email, string purpose, TimeSpan lifetime, Func<string, string, Letter> letterWithToken) =>
        PostAsync(visitor, email, async work =>
        {
            var links = new LinkStore(work);
            await links.RequireUnsharedAsync(email);

            // The mail goes to the stored address, because the spelling that was typed could be another mailbox.
            return await Account.FindAsync(work, email) is { User: { IsBanned: false } user }
                ? letterWithToken(user.Email!, await links.IssueAsync(user, purpose, lifetime))
                : null;
        });

    public Task StartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public async Task StopAsync(CancellationToken cancellationToken) =>
        await Drained.WaitAsync(cancellationToken).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);

    private async Task DeliverAsync(Session session, Func<UnitOfWork, ValueTask<Letter?>> compose)
    {
        using var patience = new CancellationTokenSource(Patience, session.Engine.Time);
        try
        {
            if (await session.WriteAsync(compose, patience.Token) is { } letter)
            {
                await mailer.SendAsync(letter, patience.Token);
            }
        }
        catch (RecordValidationException refusal)
        {
            LogRefused(session.WorkspaceName, refusal.Message);
        }
        catch (Exception error)
        {
            LogLost(error);
        }
    }

    [LoggerMessage(LogLevel.Warning, "A link was not mailed in the workspace {Workspace}. {Reason} `relate verify` names them.")]
    private partial void LogRefused(string workspace, string reason);

    [LoggerMessage(LogLevel.Error, "A mail was not sent. Check the settings under Relate:Accounts:Mail.")]
    private partial void LogLost(Exception error);
}
