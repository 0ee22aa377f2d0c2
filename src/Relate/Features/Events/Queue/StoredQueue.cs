using System.Globalization;
using System.Runtime.CompilerServices;
using Relate.Storage;

namespace Relate.Events;

/// <summary>A message that one instance has taken. Unless it is completed in time, it is delivered again.</summary>
internal sealed record StoredMessage(string Key, string Body);

/// <summary>
/// A durable queue on the table port. A message's key starts with when it is due, and taking it moves it to a later key, so
/// one short range read finds all that is due, whether new, retried or left by a dead instance.
/// </summary>
internal sealed class StoredQueue(ITableStore store, TimeProvider time) : IEventQueue
{
    /// <summary>How long a message stays with the instance that took it.</summary>
    public static readonly TimeSpan Hold = TimeSpan.FromSeconds(25);

    private const string Prefix = "queue!";
    private const int PageRows = 32;

    /// <summary>The longest wait for what another instance sent. This one's own messages end the wait at once.</summary>
    private static readonly TimeSpan PollInterval = TimeSpan.FromSeconds(15);

    private readonly Ledger ledger = Ledger.Shared(store);
    private readonly Signal sent = new();

    public async Task SendAsync(IReadOnlyList<string> bodies, DateTimeOffset? dueAt, CancellationToken cancellationToken)
    {
        var due = dueAt ?? time.GetUtcNow();
        await ledger.WriteAllAsync(bodies.Select(body => Store(body, due))).ConfigureAwait(false);
        sent.Raise();
    }

    /// <summary>Takes messages as they are asked for, until none is due or the time has come.</summary>
    public IAsyncEnumerable<StoredMessage> ReceiveDueAsync(DateTimeOffset until, CancellationToken cancellationToken) =>
        ReceiveAsync(waits: false, until, cancellationToken);

    /// <summary>Takes messages as they are asked for and fall due, without end.</summary>
    public IAsyncEnumerable<StoredMessage> ListenAsync(CancellationToken cancellationToken) =>
        ReceiveAsync(waits: true, DateTimeOffset.MaxValue, cancellationToken);

    /// <summary>Waits until this instance has sent a message here. It is for an instance that does not listen.</summary>
    public ValueTask WaitForSendAsync(CancellationToken cancellationToken) => sent.WaitAsync(cancellationToken);

    public async ValueTask CompleteAsync(StoredMessage message) =>
        await ledger.TryWriteAsync(RowWrite.Delete(message.Key)).ConfigureAwait(false);

    private static RowWrite Store(string body, DateTimeOffset due) => RowWrite.Put(
        string.Create(CultureInfo.InvariantCulture, $"{Prefix}{due.ToUnixTimeMilliseconds():D15}!{Guid.NewGuid():N}"),
        Ledger.Encode(new Entry(body, due)));

    private async IAsyncEnumerable<StoredMessage> ReceiveAsync(
        bool waits, DateTimeOffset until, [EnumeratorCancellation] CancellationToken cancellationToken)
    {
        while (time.GetUtcNow() < until)
        {
            var first = await ledger.ScanAsync<Entry>(KeyRange.StartingWith(Prefix), PageRows, cancellationToken)
                .Take(PageRows).ToListAsync(cancellationToken).ConfigureAwait(false);
            var now = time.GetUtcNow();
            var due = first.FindAll(row => row.Value.Due <= now);
            foreach (var row in due.TakeWhile(_ => time.GetUtcNow() < until))
            {
                var held = Store(row.Value.Body, time.GetUtcNow() + Hold);
                if (await ledger.TryWriteAsync(RowWrite.Delete(row.Key, row.ETag), held).ConfigureAwait(false))
                {
                    yield return new StoredMessage(held.Key, row.Value.Body);
                }
            }

            if (due.Count == 0 && !waits)
            {
                yield break;
            }

            if (due.Count == 0)
            {
                var wait = first.Select(row => row.Value.Due - now).Append(PollInterval).Min();
                await sent.WaitAsync(wait + TimeSpan.FromMilliseconds(1), time, cancellationToken).ConfigureAwait(false);
            }
        }
    }

    private sealed record Entry(string Body, DateTimeOffset Due);
}
