namespace Relate.Http.Tests;

/// <summary>A server of its own for each test, with two people and four deals.</summary>
public abstract class CrmTest : IAsyncLifetime
{
    internal const string Objects = """
        "objects": {
          "person": {"plural": "people", "uniqueBy": "email", "attributes": {
            "email": {"type": "email", "required": true}, "name": "text", "active": "boolean", "age": "number"}},
          "deal": {"idPrefix": "deal", "attributes": {
            "title": "text", "value": "number", "closesAt": "date", "stage": {"type": "select", "options": ["lead", "won"]},
            "owner": {"type": "ref", "object": "person", "onDelete": "set_null"}}},
          "note": {"attributes": {
            "deal": {"type": "ref", "object": "deal", "onDelete": "cascade"},
            "parent": {"type": "ref", "object": "note", "onDelete": "cascade"},
            "author": {"type": "ref", "object": "person"},
            "reader": {"type": "ref", "object": "person", "onDelete": "none", "validate": false}}},
          "receipt": {"attributes": {"note": {"type": "ref", "object": "note"}}}
        },
        "relationships": {"knows": {"from": "person", "to": "person"}, "signed": {"from": "person", "to": "deal"}}
        """;

    private const string Seed = """
        {"operations": [
          {"op": "create", "object": "person", "id": "ada", "attributes": {"email": "ada@example.com", "name": "Ada", "age": 36}},
          {"op": "create", "object": "person", "id": "bo", "attributes": {"email": "bo@example.com", "name": "Émile"}},
          {"op": "create", "object": "deal", "id": "d1", "attributes": {"value": 0.1, "stage": "lead", "owner": "ada"}},
          {"op": "create", "object": "deal", "id": "d2", "attributes": {"value": 0.2, "stage": "lead", "owner": "ada"}},
          {"op": "create", "object": "deal", "id": "d3", "attributes": {"value": 100, "stage": "won", "owner": "bo"}},
          {"op": "create", "object": "deal", "id": "d4", "attributes": {"title": "50%", "closesAt": "2024-03-01T00:00:00Z"}}
        ]}
        """;

    private protected TestApi Api { get; private set; } = null!;

    private protected virtual Dictionary<string, string?> Settings => [];

    public async ValueTask InitializeAsync()
    {
        Api = await TestApi.StartAsync($"{{ {Objects} }}", new TestApiOptions { Settings = Settings });
        await Api.MustAsync("POST /batch", Seed);
    }

    public async ValueTask DisposeAsync()
    {
        await Api.DisposeAsync();
        GC.SuppressFinalize(this);
    }

    private protected async Task<string> OutcomeAsync(string request, string? json = null) =>
        (await Api.SendAsync(request, json)).Outcome;

    /// <summary>The ids in a collection's reply, separated by spaces.</summary>
    private protected async Task<string> IdsAsync(string path) =>
        string.Join(' ', (await Api.MustAsync($"GET {path}")).Pick("id"));

    private protected async Task<string?> CountAsync(string path) => (await Api.MustAsync($"GET {path}"))["count"];
}
