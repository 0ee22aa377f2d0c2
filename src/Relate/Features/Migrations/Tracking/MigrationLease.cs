using Relate.Engine;
using Relate.Storage;

namespace Relate.Migrations;

/// <summary>
/// Tells others that a run's owner is alive. It only decides when a run may be taken over: what shuts out an owner that
/// was thought dead is the run's id in the catalog, which every transaction reads.
/// </summary>
internal static class MigrationLease
{
    public static readonly TimeSpan Duration = TimeSpan.FromSeconds(30);

    private static readonly TimeSpan RenewalInterval = Duration / 3;

    public static async ValueTask<bool> IsHeldAsync(UnitOfWork work) =>
        await work.Transaction.GetAsync(RowKeys.MigrationLease).ConfigureAwait(false) is { } row
        && JsonText.Parse(row).GetDateTimeOffset() > work.Now;

    public static ValueTask ExtendAsync(UnitOfWork work) =>
        SetAsync(work, JsonText.Write(writer => writer.WriteStringValue(work.Now + Duration)));

    public static ValueTask ReleaseAsync(UnitOfWork work) => SetAsync(work, null);

    /// <summary>Renews the lease of the session's run until it is cancelled.</summary>
    public static async Task KeepAsync(Session session, CancellationToken cancellationToken)
    {
        while (!cancellationToken.IsCancellationRequested)
        {
            try
            {
                await Task.Delay(RenewalInterval, session.Engine.Time, cancellationToken).ConfigureAwait(false);
                await session.WriteAsync(work => work.OwnsRun() ? ExtendAsync(work) : default, cancellationToken)
                    .ConfigureAwait(false);
            }
            catch (Exception error) when (error is StoreUnavailableException or OperationCanceledException)
            {
                // The next renewal may get through. If none does, the run is taken over.
            }
        }
    }

    /// <summary>Whether the run that the catalog holds is the session's own.</summary>
    public static bool OwnsRun(this UnitOfWork work) =>
        work.Catalog.Stored.Migrations.Run is { } run && run.Id == work.Session.MigrationRunId;

    private static async ValueTask SetAsync(UnitOfWork work, byte[]? row) => work.Transaction.Write(
        RowKeys.MigrationLease, await work.Transaction.GetAsync(RowKeys.MigrationLease).ConfigureAwait(false), row);
}
