using Microsoft.Extensions.Logging;
using Relate.Model;
using Relate.Storage;

namespace Relate.Engine;

/// <summary>
/// One attempt at a transaction: the catalog and the caller's access as this attempt read them, and the ways to the records.
/// A class that needs only one of those takes that one.
/// </summary>
internal sealed partial class UnitOfWork
{
    private RefIntegrity? refs;
    private List<Func<Session, Task>>? followUps;

    private UnitOfWork(Session session, Transaction transaction, CatalogView catalog)
    {
        Session = session;
        Table = new TableView(session.WorkspaceName, transaction, catalog, session.Engine.SystemObjects, session.Engine.Limits);
        Now = Instants.Truncate(session.Engine.Time.GetUtcNow());
    }

    public Session Session { get; }

    /// <summary>The part that queries and index writers get.</summary>
    public TableView Table { get; }

    public Transaction Transaction => Table.Transaction;

    /// <summary>The stored schema. Every transaction reads it, so none commits under one that has been replaced.</summary>
    public CatalogView Catalog => Table.Catalog;

    public AccessRules Access { get; private set; } = AccessRules.Unrestricted;

    /// <summary>The time of everything that this transaction writes.</summary>
    public DateTimeOffset Now { get; }

    public string WorkspaceName => Session.WorkspaceName;

    /// <summary>The scope that the request came in through, if any.</summary>
    public ScopeSchema? Scope => Session.Scope;

    /// <summary>The objects in which features keep their own records, by name.</summary>
    public IReadOnlyDictionary<string, StoredObject> SystemObjects => Table.SystemObjects;

    public RelateSchema Schema => Session.Engine.Schema;

    public RelateLimits Limits => Table.Limits;

    /// <summary>Users' records, as far as the caller may read them.</summary>
    public RecordReader Reader => new(this);

    /// <summary>Users' records, validated and as far as the caller may write them.</summary>
    public RecordWriter Writer => new(this, Session.Steps);

    /// <summary>The records of features' own objects, such as <c>_user</c>.</summary>
    public SystemRecords SystemRecords => new(UncheckedRows);

    /// <summary>Any record, whatever the caller may see or do.</summary>
    public UncheckedRows UncheckedRows => new(this, Session.Engine.Ids);

    public RefIntegrity Refs => refs ??= new RefIntegrity(this, Session.Steps);

    public RuleHost Rules => new(this, Session.Engine.CustomRules);

    public static async ValueTask<UnitOfWork> BeginAsync(Session session, Transaction transaction)
    {
        if (session.WorkspaceName != Workspace.DefaultName
            && await transaction.GetAsync(RowKeys.Removed).ConfigureAwait(false) is not null)
        {
            throw session.Caller.StrangerTo(session.WorkspaceName);
        }

        var catalog = session.Workspace.Catalogs.Read(await transaction.GetAsync(RowKeys.Catalog).ConfigureAwait(false));
        transaction.Footprint.Share = session.Memory;
        transaction.Fence = session.Gate.FenceFor(catalog);
        var work = new UnitOfWork(session, transaction, catalog);
        work.Access = await session.Caller.AdmitAsync(work).ConfigureAwait(false);
        return work;
    }

    /// <summary>How an object is indexed in this workspace.</summary>
    public StoredObject Stored(ObjectSchema schema) => Table.Stored(schema);

    /// <summary>Runs one step, with its ref checks and cascades, and takes all its writes back if it fails.</summary>
    public async ValueTask<T> StepAsync<T>(Func<ValueTask<T>> step)
    {
        await SettleAsync().ConfigureAwait(false);
        var savepoint = Transaction.Writes.Savepoint;
        try
        {
            var result = await step().ConfigureAwait(false);
            await SettleAsync().ConfigureAwait(false);
            return result;
        }
        catch
        {
            Transaction.Writes.RollBack(savepoint);
            refs = null;
            throw;
        }
    }

    /// <summary>Checks the refs that were written and carries out the cascades. It runs by itself before the commit.</summary>
    public ValueTask SettleAsync() => refs?.SettleAsync() ?? ValueTask.CompletedTask;

    /// <summary>
    /// Asks for work to run after the commit. A crash can lose it, so housekeeping must be able to do it later.
    /// </summary>
    public void FollowWith(Func<Session, Task> followUp) => (followUps ??= []).Add(followUp);

    public async ValueTask FollowUpAsync()
    {
        foreach (var followUp in followUps ?? Enumerable.Empty<Func<Session, Task>>())
        {
            try
            {
                await followUp(Session.AsTrusted() with { Memory = null }).ConfigureAwait(false);
            }
            catch (Exception error)
            {
                // The caller's write has been committed, so they must be told that it succeeded.
                var level = error is OperationCanceledException ? LogLevel.Debug : LogLevel.Warning;
                LogFollowUpFailed(Session.Engine.Logger, level, error);
            }
        }
    }

    [LoggerMessage("A write was committed, but the work that follows it did not finish. Housekeeping will make up for it.")]
    private static partial void LogFollowUpFailed(ILogger logger, LogLevel level, Exception error);
}
