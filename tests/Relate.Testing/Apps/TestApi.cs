using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using Relate.Engine;

namespace Relate.Testing;

/// <summary>What a test changes about its server.</summary>
internal sealed record TestApiOptions
{
    public StoreKind Kind { get; init; } = StoreKind.Embedded;

    /// <summary>A store that another server has, and that outlives this one.</summary>
    public TestStore? Store { get; init; }

    public bool Open { get; init; } = true;

    /// <summary>Configuration, by keys such as <c>Relate:Limits:MaxRecordBytes</c>.</summary>
    public Dictionary<string, string?> Settings { get; init; } = [];

    public Action<RelateBuilder>? Configure { get; init; }
}

/// <summary>The real pipeline under Kestrel on a free loopback port, on a real store, with a client for it.</summary>
/// <remarks>Disposing of it fails the test if any reply did not fit the OpenAPI document.</remarks>
internal sealed class TestApi : ApiClient, IAsyncDisposable
{
    private readonly WebApplication app;
    private readonly bool ownsStore;

    private TestApi(WebApplication app, TestStore store, bool ownsStore)
        : base(new Uri($"{app.Urls.Single()}/api"))
    {
        this.app = app;
        this.ownsStore = ownsStore;
        Store = store;
    }

    public TestStore Store { get; }

    public IServiceProvider Services => app.Services;

    public RelateEngine Engine => Services.GetRequiredService<RelateEngine>();

    public static async Task<TestApi> StartAsync(string schema, TestApiOptions? options = null)
    {
        options ??= new TestApiOptions();
        var store = options.Store ?? await TestStore.CreateAsync(options.Kind);
        var host = WebApplication.CreateEmptyBuilder(new WebApplicationOptions());
        host.Configuration.AddInMemoryCollection(options.Settings);
        host.WebHost.UseKestrelCore();

        var relate = host.Services.AddRelate().UseSchema(RelateSchema.Parse(schema)).AddHttpApi(api => api.Open = options.Open);
        store.AddTo(relate.AddScim());
        options.Configure?.Invoke(relate);

        host.Services.AddSingleton<ReplyAudit>();
        var app = host.Build();
        app.Urls.Add("http://127.0.0.1:0");
        app.Use(app.Services.GetRequiredService<ReplyAudit>().RecordAsync);
        app.UseRelate();
        await app.StartAsync();
        return new TestApi(app, store, ownsStore: options.Store is null);
    }

    public async ValueTask DisposeAsync()
    {
        await using (ownsStore ? Store : null)
        await using (app)
        {
            await app.StopAsync();
            Services.GetRequiredService<ReplyAudit>().Verify();
        }
    }
}
