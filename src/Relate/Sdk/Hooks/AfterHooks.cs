using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Options;
using Relate.Engine;
using Relate.Events;

namespace Relate.Sdk;

/// <summary>Tags the transactions that after-commit hooks listen to, and later makes a delivery for each hook.</summary>
internal sealed partial class AfterHooks(
    RelateHooks hooks,
    HostlessDelivery hostless,
    IServiceScopeFactory scopes,
    IOptions<EventOptions> options,
    ILogger<AfterHooks> logger) : IChangeSubscribers
{
    public const int MaxDepth = 5;

    /// <summary>How many hooks in a row led to the running code. A hook's write can start another, up to the limit.</summary>
    private static readonly AsyncLocal<int> Depth = new();

    private readonly bool assumesHooks = options.Value.AssumesHooks;

    public string Tag => "hooks";

    public ValueTask<string?> TagAsync(UnitOfWork work)
    {
        var all = hooks.All;
        if (all.IsEmpty && !assumesHooks)
        {
            return default;
        }

        var changes = RecordChange.Among(work.Transaction.Writes.ToList()).ToList();
        var heard = changes
            .SelectMany(change => all.OfType<AfterHook>().Where(hook => hook.Hears(change)), (change, hook) => (hook, change))
            .ToLookup(pair => pair.hook.Name, pair => pair.change.Type);
        if ((assumesHooks ? changes.Select(change => change.Type) : heard.SelectMany(types => types)).FirstOrDefault()
            is not { } type)
        {
            return default;
        }

        if (Depth.Value >= MaxDepth)
        {
            LogChainCut(type, MaxDepth);
            return default;
        }

        if (hostless.IsNeeded)
        {
            work.FollowWith(session => hostless.DeliverAsync(session.WorkspaceName));
        }

        return new(new HookTag(Depth.Value, heard.ToDictionary(types => types.Key, types => types.ToHashSet())).ToString());
    }

    public ValueTask<IEnumerable<Delivery>> DeliveriesAsync(TaggedTransaction transaction, CancellationToken cancellationToken)
    {
        var (tag, own) = (HookTag.Parse(transaction.Tag), hooks.All.OfType<AfterHook>().ToList());
        return new(transaction.Changes.SelectMany(DeliveriesOf));

        IEnumerable<Delivery> DeliveriesOf(RecordChange change)
        {
            var covering = own.FindAll(hook => hook.Covers(change.Object, change.Kind));
            foreach (var hook in covering.Where(hook => hook.Hears(change)))
            {
                yield return To(hook.Name, (attempt, token) => RunAsync(hook, change, transaction, tag.Depth, attempt, token));
            }

            // The writer had a hook that this instance lacks, as during a deployment. Fail, so that a retry may reach one with
            // it.
            foreach (var name in tag.NamesOwed(change).Except(covering.Select(hook => hook.Name)).Where(IsExpected))
            {
                yield return To(name, (_, _) => throw new InvalidOperationException(
                    $"This instance has no hook {Quote.Text(name)} for {change.Type}, which the one that wrote had."));
            }

            Delivery To(string name, Func<int, CancellationToken, Task> run) =>
                new(transaction.EventIdOf(change), change.Type, change.Record.Id, $"hook:{name}", run);
        }
    }

    private bool IsExpected(string name) => !hooks.WasRemoved(name);

    private async Task RunAsync(
        AfterHook hook,
        RecordChange change,
        TaggedTransaction transaction,
        int depth,
        int attempt,
        CancellationToken cancellationToken)
    {
        Depth.Value = depth + 1;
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
