using Microsoft.Extensions.DependencyInjection;

namespace Relate.Tests.Sdk;

/// <summary>Gives each test an empty embedded store, on the manual's classes unless it declares its own.</summary>
public abstract class SdkTest : IAsyncLifetime
{
    private protected TestApp App { get; private set; } = null!;

    protected RelateDatabase Db => DbOf(App);

    protected virtual string SchemaJson => new SchemaBuilder()
        .Object<Person>().Object<Deal>().Object<Item>().Object<Sale>()
        .Relationship<Person, Person>("referred")
        .ToJson();

    public async ValueTask InitializeAsync() => App = await TestApp.StartAsync(SchemaJson);

    public async ValueTask DisposeAsync()
    {
        await App.DisposeAsync();
        GC.SuppressFinalize(this);
    }

    private protected static RelateDatabase DbOf(TestApp app) => app.Services.GetRequiredService<RelateDatabase>();

    protected Task<Person> PersonAsync(string name) =>
        Db.Set<Person>().CreateAsync(new() { Email = $"{name}@example.com", Name = name });

    protected Task<Item> ItemAsync(int stock = 1) => Db.Set<Item>().CreateAsync(new("Lamp", stock, Price: 5));
}
