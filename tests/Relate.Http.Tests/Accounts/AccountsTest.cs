using Microsoft.Extensions.DependencyInjection;
using Relate.Accounts;

namespace Relate.Http.Tests.Accounts;

/// <summary>A closed API with accounts and OAuth on, a mail server, and a clock that a test can move on.</summary>
public abstract class AccountsTest : IAsyncLifetime
{
    internal const string Origin = "https://relate.example";

    internal const string Schema = """
        {
          "objects": {
            "deal": { "plural": "deals", "attributes": { "title": "text" } },
            "salary": { "plural": "salaries", "attributes": { "amount": "number" } }
          },
          "access": { "roles": { "member": ["deal.*"] }, "defaultRole": "member" }
        }
        """;

    private readonly Stack<TestApi> instances = [];
    private readonly SkippingClock clock = new();

    internal SmtpListener Smtp { get; } = new();

    internal TempFolder Folder { get; } = new();

    internal TestApi Api { get; private set; } = null!;

    internal ApiClient Admin { get; private set; } = null!;

    internal string Certificate => field ??= TestCertificate.WriteTo(Folder.PathOf("keys.pem"));

    /// <summary>Runs for each instance that is started from now on.</summary>
    internal Action<IServiceCollection>? AddServices { get; set; }

    /// <summary>The schema of each instance that is started from now on.</summary>
    internal string NextSchema { get; set; } = Schema;

    public virtual async ValueTask InitializeAsync()
    {
        Api = await StartAsync();
        Admin = await Api.WithKeyAsync("admin");
    }

    public async ValueTask DisposeAsync()
    {
        GC.SuppressFinalize(this);
        using (Smtp)
        using (Folder)
        {
            foreach (var instance in instances)
            {
                await instance.DisposeAsync();
            }
        }
    }

    internal void Skip(TimeSpan span) => clock.Skipped += span;

    /// <summary>Starts another instance on the same store, with these changes to the settings under <c>Relate</c>.</summary>
    internal async Task<TestApi> StartAsync(params (string Name, string? Value)[] changes)
    {
        var settings = new Dictionary<string, string?>(Smtp.Settings)
        {
            ["Relate:Accounts:Url"] = Origin,
            ["Relate:Accounts:Passwords:HashIterations"] = "1000",
        };
        settings["Relate:OAuth:Certificates:0"] = this is OAuthTest ? Certificate : null;
        Array.ForEach(changes, change => settings[$"Relate:{change.Name}"] = change.Value);
        instances.Push(await TestApi.StartAsync(NextSchema, new()
        {
            Open = settings.ContainsKey("Relate:Open"),
            Store = Api?.Store,
            Settings = settings.Where(setting => setting.Value is not null).ToDictionary(),
            Configure = relate =>
            {
                relate.AddAccounts().Services.AddSingleton<TimeProvider>(clock);
                AddServices?.Invoke(relate.Services);
            },
        }));
        return instances.Peek();
    }

    /// <summary>Asks for a link, and gives its mail, or null if none was sent.</summary>
    internal async Task<ReceivedMail?> AskForAsync(string route, string email = TestAccounts.Email, TestApi? api = null)
    {
        api ??= Api;
        Assert.Equal("202", await api.OutcomeAsync($"POST /auth/{route}", $$"""{ "email": "{{email}}" }"""));
        await api.Services.GetRequiredService<Postbox>().Drained;
        return Smtp.Waiting > 0 ? await Smtp.NextAsync() : null;
    }

    internal Task<string> ResetAsync(ReceivedMail? mail, string password) =>
        Api.OutcomeAsync("POST /auth/reset-password", $$"""{ "token": "{{mail!.Token}}", "password": "{{password}}" }""");

    internal Task<string> ReadWithAsync(ApiReply tokens, ApiClient? api = null) =>
        (api ?? Api).Holding(tokens).OutcomeAsync("GET /deals");

    /// <summary>Its timers are real, so the engine's own waits still end.</summary>
    private sealed class SkippingClock : TimeProvider
    {
        public TimeSpan Skipped { get; set; }

        public override DateTimeOffset GetUtcNow() => base.GetUtcNow() + Skipped;
    }
}

/// <summary>Also has a user, and a client that may ask for anything.</summary>
public abstract class OAuthTest : AccountsTest
{
    internal OAuthApp App { get; private set; } = null!;

    internal string UserId { get; private set; } = "";

    public override async ValueTask InitializeAsync()
    {
        await base.InitializeAsync();
        UserId = (await Api.SignUpAsync(Smtp))["user.id"]!;
        App = await OAuthApp.RegisterAsync(Api, Admin, """ "scopes": ["*"], "roles": ["member"], """);
    }
}
