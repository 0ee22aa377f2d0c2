using System.Text.Json;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Time.Testing;
using Relate.Engine;
using Relate.Migrations;
using Relate.Model;

namespace Relate.Tests.Rules;

/// <summary>One store on which rule strings are tried, at noon on 15 June 2024. No trial is committed.</summary>
public sealed class RuleBench : IAsyncLifetime
{
    private static readonly FakeTimeProvider Noon = new(new DateTimeOffset(2024, 6, 15, 12, 0, 0, TimeSpan.Zero));

    private TestApp app = null!;

    public async ValueTask InitializeAsync()
    {
        app = await TestApp.StartAsync(SchemaWith("text", ""));
        await app.CreateAsync("tag", """{ "id": "red", "name": "Red" }""");
        await app.CreateAsync("item", """{ "id": "first", "a": "taken", "b": "kept" }""");
    }

    public ValueTask DisposeAsync() => app.DisposeAsync();

    /// <summary>Creates an item whose <c>v</c> has the type and the rules. JSON may be written with single quotes.</summary>
    /// <returns>The JSON that <c>v</c> would be stored as, or the message of its issue.</returns>
    internal async Task<(bool Passed, string Text)> TryAsync(string type, string rules, string record)
    {
        await using var trial = app.Another(
            SchemaWith(type, rules), relate => relate.Services.AddSingleton<TimeProvider>(Noon).AddSingleton(app.Engine.Store));
        await SchemaAdoption.AdoptAsync(trial.Session, evenIfOlder: true, default);
        try
        {
            var input = trial.Input("item", record.Replace('\'', '"'));
            var stored = await trial.Session.RehearseAsync(work => work.Writer.CreateAsync(input), default);
            return (true, TextOf(stored));
        }
        catch (RecordValidationException error)
        {
            return (false, Assert.Single(error.Issues, issue => issue.Path == "v").Message);
        }
    }

    private static string TextOf(StoredRecord stored) =>
        stored.ToElement().TryGetProperty("v", out var value) ? value.GetRawText().Replace('"', '\'') : "null";

    private static string SchemaWith(string type, string rules) => $$"""
        { "objects": {
          "tag": { "attributes": { "name": { "type": "text", "rules": "required|max:5" } } },
          "item": { "attributes": {
            "a": "text", "b": "text", "n": "number", "start": "date", "mail": "email",
            "v": { "type": "{{type}}", {{(type == "ref" ? "\"object\": \"tag\"," : "")}}
                   "rules": {{JsonSerializer.Serialize(rules)}} } } } } }
        """;
}
