using Relate.Engine;

namespace Relate.Transfer;

/// <summary>Saves a whole workspace to a zip file, and puts one back, on any store.</summary>
public static class DatabaseBackups
{
    /// <summary>Saves one consistent state of the workspace while others write. The stream is written synchronously.</summary>
    public static Task<BackupSummary> BackupAsync(
        this RelateDatabase database, Stream output, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(output);
        return BackupWriter.RunAsync(SessionOf(database), output, cancellationToken);
    }

    /// <summary>Makes the workspace hold a backup. It is unavailable meanwhile, and stays so until a restore finishes.</summary>
    /// <param name="database">Names the workspace, which need not be the one that was backed up.</param>
    /// <param name="backup">What <see cref="BackupAsync"/> wrote. All of it is checked before anything changes.</param>
    /// <param name="replace">Deletes all that the workspace holds. Without it, the workspace must be empty.</param>
    /// <param name="cancellationToken">Leaves the restore unfinished.</param>
    public static Task<BackupSummary> RestoreAsync(
        this RelateDatabase database, Stream backup, bool replace = false, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(backup);
        return Restorer.RunAsync(SessionOf(database), backup, replace, progress: null, cancellationToken);
    }

    /// <summary>A backup holds secrets that no route shows, so not even an admin gets one.</summary>
    private static Session SessionOf(RelateDatabase database)
    {
        ArgumentNullException.ThrowIfNull(database);
        return database.Session.Caller == Caller.Trusted
            ? database.Session
            : throw new ForbiddenException("A database that acts for a caller can neither back up nor restore.");
    }
}
