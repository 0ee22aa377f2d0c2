using System.Globalization;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Options;
using Relate.Engine;

namespace Relate.Events;

/// <summary>
/// Subscribes the after-commit hooks. Their tag is how many hooks in a row led to the transaction, so a chain is counted
/// across instances and retries.
/// </summary>
internal sealed partial class AfterHooks(
    RelateHooks hooks, IServiceScopeFactory scopes, IOptions<EventOptions> options, ILogger<AfterHooks> logger)
    : IChangeSubscribers
{
    public const int MaxDepth = 5;

    /// <summary>It follows the handler's flow, so it counts writes through any database that the handler has.</summary>
    private static readonly AsyncLocal<int> Depth = new();

    private readonly bool assumesHooks = options.Value.AssumesHooks;

    public string Tag => "hooks";

    public ValueTask<string?> TagAsync(UnitOfWork work)
    {
        var all = hooks.All;
        if ((all.IsEmpty && !assumesHooks)
            || RecordChange.Among(work.Transaction.Writes.ToList())
                .FirstOrDefault(
                    change => assumesHooks || all.Any(hook => hook is AfterHook && hook.Hears(change))) is not { } heard)
        {
            return default;
        }

        if (Depth.Value >= MaxDepth)
        {
            LogChainCut(heard.Type, MaxDepth);
            return default;
        }

        return new(Depth.Value.ToString(CultureInfo.InvariantCulture));
    }

    public ValueTask<IEnumerable<Delivery>> DeliveriesAsync(TaggedTransaction transaction, CancellationToken cancellationToken) =>
        new(from change in transaction.Changes
            from hook in hooks.All.OfType<AfterHook>()
            where hook.Hears(change)
            select new Delivery(
                transaction.EventIdOf(change),
                change.Type,
                change.Record.Id,
                $"hook:{hook.Name}",
                (attempt, token) => RunAsync(hook, change, transaction, attempt, token)));

    private async Task RunAsync(
        AfterHook hook, RecordChange change, TaggedTransaction transaction, int attempt, CancellationToken cancellationToken)
    {
        Depth.Value = int.Parse(transaction.Tag, CultureInfo.InvariantCulture) + 1;
        var scope = scopes.CreateAsyncScope();
        await using (scope.ConfigureAwait(false))
        {
            var schema = hook.Schema.Member(change.Object);
            await hook.RunAsync(
                new CommittedChange(change, schema, transaction, attempt, scope.ServiceProvider), cancellationToken)
                .ConfigureAwait(false);
        }
    }

    [LoggerMessage(LogLevel.Warning, "No hooks run for a {Type}, because it comes from a chain of {Depth} hooks.")]
    private partial void LogChainCut(string type, int depth);
}
