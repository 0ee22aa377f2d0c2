using System.Globalization;
using Relate.Engine;
using Relate.Http;
using Relate.Model;
using Relate.Storage;

namespace Relate.Accounts;

/// <summary>
/// Limits password guesses and requests for mail, across all instances. An email address is counted whether or not it has an
/// account. The counts are ledger rows, outside any transaction, so a flood of attempts delays no workspace's writes.
/// </summary>
internal sealed class AttemptLimits(ITableStore store, AccountSetup setup, TimeProvider time)
{
    private const string Prefix = "attempts!";
    private const string Guesses = "guesses";
    private const string Mails = "mails";

    private readonly Ledger ledger = Ledger.Shared(store);
    private readonly AttemptSettings settings = setup.Accounts.Attempts;

    /// <summary>Counts a guess at a password before it is checked, so that guesses sent together cannot pass the limit.</summary>
    public async ValueTask BeginGuessAsync(Visitor visitor, string email)
    {
        await RefuseGuesserAsync(visitor.Http);
        await CountAsync(visitor.Http, KeyOf(Guesses, visitor, email), settings.PerEmail);
    }

    /// <summary>Clears the guesses at an address whose owner has proved themselves.</summary>
    public async ValueTask ForgiveAsync(Visitor visitor, string email)
    {
        if (await ledger.GetAsync<Tally>(KeyOf(Guesses, visitor, email), visitor.Aborted) is { } row)
        {
            await ledger.TryDeleteAsync(row);
        }
    }

    /// <summary>Refuses a network address from which too many wrong guesses have come.</summary>
    public async ValueTask RefuseGuesserAsync(HttpContext http)
    {
        if (KeyOf(Guesses, http) is { } key)
        {
            RefuseIfSpent(http, (await ledger.GetAsync<Tally>(key, http.RequestAborted))?.Value, settings.PerAddress);
        }
    }

    public ValueTask CountWrongGuessAsync(HttpContext http) => CountAsync(http, KeyOf(Guesses, http), settings.PerAddress);

    public async ValueTask CountMailAsync(Visitor visitor, string email)
    {
        await CountAsync(visitor.Http, KeyOf(Mails, visitor.Http), settings.PerAddress);
        await CountAsync(visitor.Http, KeyOf(Mails, visitor, email), settings.PerEmail);
    }

    /// <summary>The counts of all workspaces are kept together, so the default one's housekeeping deletes them.</summary>
    public async Task DeleteExpiredAsync(Session session, CancellationToken cancellationToken)
    {
        if (session.WorkspaceName == Workspace.DefaultName)
        {
            var now = time.GetUtcNow();
            await ledger.DeleteAsync<Tally>(KeyRange.StartingWith(Prefix), tally => tally.Until <= now, cancellationToken);
        }
    }

    private static string KeyOf(string kind, Visitor visitor, string email) =>
        Prefix + Secrets.Hash($"{kind} {visitor.Session.WorkspaceName} {EmailType.Instance.Comparable(email).Text}");

    /// <summary>The key for the caller's IP address. Null with <c>--open</c>, where every caller is on this machine.</summary>
    private string? KeyOf(string kind, HttpContext http) =>
        setup.Api.Open ? null : Prefix + Secrets.Hash($"{kind} {ClientAddress.Of(http, setup.Api.RateLimit)}");

    private async ValueTask CountAsync(HttpContext http, string? key, int limit)
    {
        while (key is not null)
        {
            var row = await ledger.GetAsync<Tally>(key, http.RequestAborted);
            RefuseIfSpent(http, row?.Value, limit);
            var now = time.GetUtcNow();
            var tally = row?.Value.Until > now ? row.Value : new Tally(0, now + settings.Window);
            if (await ledger.TrySwapAsync(key, tally with { Count = tally.Count + 1 }, row?.ETag) is not null)
            {
                return;
            }
        }
    }

    private void RefuseIfSpent(HttpContext http, Tally? tally, int limit)
    {
        if (tally?.Count >= limit && tally.Until - time.GetUtcNow() is { Ticks: > 0 } left)
        {
            http.Response.Headers.RetryAfter = Math.Ceiling(left.TotalSeconds).ToString(CultureInfo.InvariantCulture);
            throw new HttpRefusalException(
                StatusCodes.Status429TooManyRequests,
                "TOO_MANY_REQUESTS",
                $"There have been too many attempts. Try again in {Wording.Of(left)}.");
        }
    }

    private sealed record Tally(int Count, DateTimeOffset Until);
}
