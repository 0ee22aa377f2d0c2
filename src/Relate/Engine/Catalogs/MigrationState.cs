using System.Collections.Immutable;
using System.Text.Json;

namespace Relate.Engine;

/// <summary>A data migration that has run in a workspace.</summary>
/// <param name="Name">Its name.</param>
/// <param name="Objects">The objects that it names, which an instance that lacks it would misread.</param>
/// <param name="IsCode">True if it was written in C#, so that the command line cannot have it.</param>
internal sealed record AppliedMigration(string Name, IReadOnlyList<string> Objects, bool IsCode);

/// <summary>A run of data migrations that has begun and not ended.</summary>
/// <param name="Id">Changes when another process takes the run over, so that the first one can write no more.</param>
/// <param name="IsDecided">False while the run can still be given up with nothing changed.</param>
/// <param name="Frozen">The objects that nobody else may write.</param>
/// <param name="Closed">The objects that nobody else may read.</param>
internal sealed record MigrationRun(string Id, bool IsDecided, IReadOnlyList<string> Frozen, IReadOnlyList<string> Closed);

/// <summary>The part of the catalog that tracks data migrations.</summary>
/// <param name="Applied">In the order in which they ran. It only grows, so its length tells whether one has run since.</param>
/// <param name="Run">Null unless one is under way.</param>
internal sealed record MigrationState(ImmutableList<AppliedMigration> Applied, MigrationRun? Run)
{
    /// <summary>The tag of each transaction in the log by which a data migration changes records.</summary>
    public const string Tag = "migration";

    public static MigrationState Empty { get; } = new([], null);

    public static MigrationState Read(InputNode catalog)
    {
        var applied = catalog["migrations"].Items().Select(item =>
            new AppliedMigration(item["name"].RequiredText(), Texts(item["objects"]), item["code"].Boolean() is true));
        var run = catalog["migrationRun"];
        return new MigrationState(
            [.. applied],
            run.Exists
                ? new(run["id"].RequiredText(), run["decided"].Boolean() is true, Texts(run["frozen"]), Texts(run["closed"]))
                : null);

        static List<string> Texts(InputNode node) => node.Items().ConvertAll(item => item.RequiredText());
    }

    /// <summary>Writes its properties into the catalog's JSON.</summary>
    public void WriteTo(Utf8JsonWriter writer)
    {
        writer.WriteStartArray("migrations");
        foreach (var migration in Applied)
        {
            writer.WriteStartObject();
            writer.WriteString("name", migration.Name);
            writer.WriteTexts("objects", migration.Objects);
            writer.WriteBoolean("code", migration.IsCode);
            writer.WriteEndObject();
        }

        writer.WriteEndArray();
        if (Run is not null)
        {
            writer.WriteStartObject("migrationRun");
            writer.WriteString("id", Run.Id);
            writer.WriteBoolean("decided", Run.IsDecided);
            writer.WriteTexts("frozen", Run.Frozen);
            writer.WriteTexts("closed", Run.Closed);
            writer.WriteEndObject();
        }
    }
}
