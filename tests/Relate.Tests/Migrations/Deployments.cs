using System.Text.Json.Nodes;
using Microsoft.Extensions.DependencyInjection;
using Relate.Migrations;

namespace Relate.Tests.Migrations;

/// <summary>Starts later versions of an application on its store. JSON may be written with single quotes.</summary>
internal static class Deployments
{
    public static string Quoted(string text) => text.Replace('\'', '"');

    public static string Objects(string objects) => Quoted($"{{ 'objects': {{ {objects} }} }}");

    public static RelateBuilder AddSteps(this RelateBuilder relate, string steps, string name = "001")
    {
        relate.Services.AddSingleton(MigrationFile.Parse(name, Quoted($"{{ 'steps': [{steps}] }}"), name));
        return relate;
    }

    public static TestApp Next(this TestApp app, string objects, string steps) =>
        app.Another(Objects(objects), relate => relate.AddSteps(steps));

    public static Task AddAsync(this TestApp app, string objectName, params IEnumerable<string> records) =>
        app.CreateAsync(objectName, records.Select(Quoted));

    public static Task MigrateAsync(this TestApp app, CancellationToken cancellationToken = default) =>
        Migrator.RunAsync(app.Session, progress: null, cancellationToken);

    public static Task<MigrationPlan> PlanAsync(this TestApp app) => app.Database().PlanMigrationAsync();

    public static RelateDatabase Database(this TestApp app) => app.Services.GetRequiredService<RelateDatabase>();

    /// <summary>Each record's id and attributes, by id.</summary>
    public static async Task<List<string>> DumpAsync(this TestApp app, string objectName) =>
    [
        .. (await app.WalkAsync(app.Query(objectName))).OrderBy(record => record.Id, StringComparer.Ordinal)
            .Select(record => record.Keeping(name => name is not ("createdAt" or "updatedAt" or "_rev" or "_object")))
            .Select(record => JsonNode.Parse(record.Json)!.ToJsonString().Replace('"', '\'')),
    ];
}
