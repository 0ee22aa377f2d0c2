using Microsoft.Extensions.DependencyInjection;
using Relate.Engine;
using Relate.Events;
using Relate.Model;

namespace Relate.Sdk;

/// <summary>Runs the hooks that may change or refuse a write, in the order in which they were added.</summary>
internal sealed class BeforeHooks(RelateHooks hooks, IServiceScopeFactory scopes) : WriteStep
{
    public override bool TellsApplication => true;

    /// <summary>Each hook sees what the one before it left. None runs for an update that changes nothing.</summary>
    public override ValueTask BeforeValidationAsync(UnitOfWork work, RecordDraft draft) =>
        hooks.All.IsEmpty || (draft.Before is not null && !draft.Changed.Any())
            ? ValueTask.CompletedTask
            : RunAsync(work, draft.Schema, draft.Before, draft);

    public override ValueTask BeforeDeleteAsync(UnitOfWork work, ObjectSchema schema, StoredRecord record) =>
        hooks.All.IsEmpty ? ValueTask.CompletedTask : RunAsync(work, schema, record, draft: null);

    private async ValueTask RunAsync(UnitOfWork work, ObjectSchema schema, StoredRecord? before, RecordDraft? draft)
    {
        if (draft is not null)
        {
            RuleChains.FillDefaults(work.Rules, draft);
        }

        var kind = draft is null ? ChangeKind.Deleted : before is null ? ChangeKind.Created : ChangeKind.Updated;
        foreach (var hook in hooks.All.OfType<BeforeHook>().Where(hook => hook.Covers(schema.Name, kind)))
        {
            var change = new RecordChange(schema.Name, before, draft?.ToRecord(work.Now));
            try
            {
                if (hook.Hears(change))
                {
                    await RunAsync(hook, work, change, draft).ConfigureAwait(false);
                }
            }
            catch (Exception error) when (HookFailures.MayComeFromInput(error))
            {
                await HookFailures.RefuseBadInputAsync(work, draft, error).ConfigureAwait(false);
                throw;
            }
        }
    }

    private async ValueTask RunAsync(BeforeHook hook, UnitOfWork work, RecordChange change, RecordDraft? draft)
    {
        var trusted = await UnitOfWork.BeginAsync(work.Session.AsTrusted(), work.Transaction).ConfigureAwait(false);
        var schema = hook.Schema.Member(change.Object);
        var scope = scopes.CreateAsyncScope();
        await using (scope.ConfigureAwait(false))
        {
            await RelateTransaction.RunAsync(trusted, transaction => hook.RunAsync(
                new PendingChange(change, schema, draft, work, new ReadOnlyContext(transaction), scope.ServiceProvider),
                work.Transaction.CancellationToken).ThenTrue()).ConfigureAwait(false);
        }
    }

    /// <summary>Hooks only read: a write could change a record that the running batch or cascade has read already.</summary>
    private sealed class ReadOnlyContext(RelateTransaction transaction) : RelateContext(transaction.Session)
    {
        internal override Task<T> ReadAsync<T>(Func<UnitOfWork, ValueTask<T>> read, CancellationToken cancellationToken) =>
            transaction.ReadAsync(read, cancellationToken);

        internal override Task<T> WriteAsync<T>(Func<UnitOfWork, ValueTask<T>> write, CancellationToken cancellationToken) =>
            throw new InvalidOperationException(
                "A before-hook can change only its own record. Write other records from a hook that runs after the commit.");
    }
}
