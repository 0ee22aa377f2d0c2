using Relate.Engine;
using Relate.Storage;

namespace Relate.Migrations;

/// <summary>
/// Compares the migrations that a workspace has had with those that this instance has. An object is served only while both
/// agree on it. The schema alone cannot tell: a migration from dollars to cents leaves <c>price</c> a number.
/// </summary>
internal sealed class MigrationStanding
{
    private readonly MigrationRun? run;
    private readonly List<AppliedMigration> missing;
    private readonly bool isBehind;

    public MigrationStanding(CatalogView view, MigrationSet known)
    {
        var (catalog, schema) = (view.Stored, view.Own);
        isBehind = view.IsBehind;
        var applied = catalog.Migrations.Applied;
        run = catalog.Migrations.Run;
        Pending = [.. known.All.ExceptBy(applied.Select(migration => migration.Name), migration => migration.Name)];

        // An instance is too old only if it lacks a migration after the newest one that it has. Earlier ones that it lacks were
        // deleted from its source code.
        var newestKnown = applied.FindLastIndex(migration => known.All.Any(own => own.Name == migration.Name));
        missing = [.. applied.Skip(newestKnown + 1).Where(migration => !(migration.IsCode && known.LacksCode))];

        var running = Sections(run?.Closed ?? [], UnderWay).Concat(Sections(run?.Frozen ?? [], UnderWay, allowsReads: true))
            .ToList();
        var behind = missing.SelectMany(migration => Sections(migration.Objects.SelectMany(Family), Behind(migration)));
        var ahead = Pending.SelectMany(migration => Sections(migration.Objects.SelectMany(Family), Ahead(migration)));
        AroundRun = Fence.Of(running);
        AroundUnsettled = Fence.Of([.. running, .. behind, .. ahead]);

        IEnumerable<string> Family(string name) =>
            new[] { catalog.Objects.GetValueOrDefault(name)?.Schema, schema.FindObject(name) }
                .SelectMany(version => version?.Members ?? []).Select(member => member.Name).Prepend(name).Distinct();
    }

    /// <summary>The instance's migrations that the workspace has not had, in order.</summary>
    public IReadOnlyList<Migration> Pending { get; }

    /// <summary>
    /// True if the workspace has had just the instance's migrations. Until then the stored schema stays as it is.
    /// </summary>
    public bool IsSettled => Pending.Count == 0 && missing.Count == 0 && run is null;

    /// <summary>True if the next request is to make the instance's schema the workspace's.</summary>
    public bool AwaitsAdoption => isBehind && IsSettled;

    /// <summary>Keeps transactions from the objects that a run under way holds. Null if there are none.</summary>
    public Fence? AroundRun { get; }

    /// <summary>Keeps them also from the objects of each migration that only the instance, or only the workspace, has.</summary>
    public Fence? AroundUnsettled { get; }

    public bool CanStart => Pending.Count > 0 && missing.Count == 0 && run is null;

    /// <summary>Why it is not settled, and what to do about it.</summary>
    public string? Obstacle =>
        run is not null ? UnderWay : missing.Count > 0 ? Behind(missing[0]) : Pending.Count > 0 ? Ahead(Pending[0]) : null;

    private static string UnderWay =>
        "A data migration is under way. Try again when it has ended. "
        + "If it was cut short, `relate migrate` or POST /migrate resumes it.";

    /// <exception cref="InvalidSchemaException">The workspace has had a migration that this instance is too old for.</exception>
    public void RequireNotBehind()
    {
        if (missing.Count > 0)
        {
            throw new InvalidSchemaException($"{Behind(missing[0])} A migration is undone only by a later one.", []);
        }
    }

    private static string Behind(AppliedMigration migration) =>
        $"The data has been changed by the migration {Quote.Text(migration.Name)}, which this instance does not have. "
        + "Use a version that has it.";

    private static string Ahead(Migration migration) =>
        $"The migration {Quote.Text(migration.Name)} has not run in this workspace yet. Run `relate migrate`, or POST /migrate.";

    private static IEnumerable<Fence.Section> Sections(IEnumerable<string> objects, string reason, bool allowsReads = false) =>
        from name in objects
        from prefix in new[] { RowKeys.Records(name), $"{RowKeys.IndexPrefix}{name}{RowKeys.Separator}" }
        select new Fence.Section(KeyRange.StartingWith(prefix), allowsReads, reason);
}
