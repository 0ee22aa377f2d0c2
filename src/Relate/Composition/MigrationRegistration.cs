using Microsoft.Extensions.DependencyInjection;
using Relate.Migrations;

namespace Relate;

/// <summary>Adds data migrations. However they were added, they run in the order of their names.</summary>
public static class MigrationRegistration
{
    /// <summary>Adds a migration that is written in C#.</summary>
    /// <param name="builder">The application.</param>
    /// <param name="name">Identifies it for good, such as <c>002-split-names</c>.</param>
    /// <param name="describe">Lists the steps. It is called now.</param>
    public static RelateBuilder AddMigration(this RelateBuilder builder, string name, Action<MigrationBuilder> describe)
    {
        ArgumentNullException.ThrowIfNull(builder);
        ArgumentException.ThrowIfNullOrWhiteSpace(name);
        ArgumentNullException.ThrowIfNull(describe);
        var migration = new MigrationBuilder();
        describe(migration);
        builder.Services.AddSingleton(new Migration(name, migration.Steps, IsCode: true));
        return builder;
    }

    /// <summary>Reads each .json file of a folder as a migration, now. <c>UseSchemaFile</c> does so for its own.</summary>
    /// <exception cref="InvalidSchemaException">A file cannot be read or has faults.</exception>
    public static RelateBuilder AddMigrationFiles(this RelateBuilder builder, string folder)
    {
        ArgumentNullException.ThrowIfNull(builder);
        foreach (var migration in MigrationFile.LoadAll(folder))
        {
            builder.Services.AddSingleton(migration);
        }

        return builder;
    }

    internal static RelateBuilder AddMigrationsBeside(this RelateBuilder builder, string schemaPath) =>
        MigrationFile.FolderBeside(schemaPath) is { } folder ? builder.AddMigrationFiles(folder) : builder;
}
