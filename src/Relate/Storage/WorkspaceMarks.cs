namespace Relate.Storage;

/// <summary>A workspace that needs attention. What the time means depends on the set: see <see cref="WorkspaceMarks"/>.</summary>
internal sealed record WorkspaceMark(string Workspace, DateTimeOffset At);

/// <summary>A set of workspaces that one read lists, so that the timer never has to look into those that are idle.</summary>
internal sealed class WorkspaceMarks(ITableStore store, string prefix)
{
    private readonly Ledger ledger = Ledger.Shared(store);

    /// <summary>The workspaces that may have events waiting to be relayed. Each is watched until the time of its mark.</summary>
    public static WorkspaceMarks Watches(ITableStore store) => new(store, "watch!");

    /// <summary>The workspaces in which housekeeping is due, since the time of the mark.</summary>
    public static WorkspaceMarks Visits(ITableStore store) => new(store, "visit!");

    public ValueTask MarkAsync(IEnumerable<string> workspaces, DateTimeOffset at) =>
        ledger.WriteAllAsync(workspaces.Select(name => RowWrite.Put(prefix + name, Ledger.Encode(new WorkspaceMark(name, at)))));

    public ValueTask<List<LedgerRow<WorkspaceMark>>> ListAsync(CancellationToken cancellationToken) =>
        ledger.ScanAsync<WorkspaceMark>(prefix, cancellationToken).ToListAsync(cancellationToken);

    /// <summary>Leaves the mark if it has been made again since it was listed.</summary>
    public async ValueTask ClearAsync(LedgerRow<WorkspaceMark> mark) => await ledger.TryDeleteAsync(mark).ConfigureAwait(false);
}
