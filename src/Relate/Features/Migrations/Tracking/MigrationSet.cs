using System.Runtime.CompilerServices;
using System.Text.RegularExpressions;
using Relate.Engine;

namespace Relate.Migrations;

/// <summary>The migrations that this instance has.</summary>
internal sealed partial class MigrationSet
{
    /// <summary>Wider than a timestamp to the millisecond.</summary>
    private const int NumberWidth = 24;

    private readonly ConditionalWeakTable<CatalogView, MigrationStanding> standings = [];

    /// <exception cref="InvalidSchemaException">Two have one name.</exception>
    public MigrationSet(IEnumerable<Migration> migrations)
    {
        All = [.. migrations.OrderBy(migration => SortKey(migration.Name), StringComparer.Ordinal)];
        if (All.CountBy(migration => SortKey(migration.Name)).FirstOrDefault(name => name.Value > 1).Key is { } shared)
        {
            var twins = All.Select(migration => migration.Name).Where(name => SortKey(name) == shared);
            throw new InvalidSchemaException($"Each migration needs a name of its own: {Quote.List(twins)}.", []);
        }
    }

    /// <summary>In the order of their names, where 2 comes before 10.</summary>
    public IReadOnlyList<Migration> All { get; }

    /// <summary>True for the command line, which is not out of date for lacking the migrations that are written in C#.</summary>
    public bool LacksCode { get; init; }

    /// <summary>Compares these migrations with a workspace's. The answer is kept for as long as its catalog is.</summary>
    public MigrationStanding StandingOf(CatalogView catalog) =>
        standings.GetOrAdd(catalog, static (view, known) => new MigrationStanding(view, known), this);

    private static string SortKey(string name) => Number().Replace(name, number => number.Value.PadLeft(NumberWidth, '0'));

    [GeneratedRegex("[0-9]+")]
    private static partial Regex Number();
}
