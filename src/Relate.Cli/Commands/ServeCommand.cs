using System.CommandLine;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Options;
using Relate.Engine;
using Relate.Http;

namespace Relate.Cli;

internal sealed class ServeCommand : StoreCommand
{
    private readonly Option<string> urls = new("--urls")
    {
        Description = "Where to listen. Separate several with semicolons.",
        DefaultValueFactory = _ => "http://127.0.0.1:7071",
    };

    private readonly Option<bool> open = new("--open") { Description = "Make every caller an admin. Works on loopback only." };

    private readonly Option<string?> seed = new("--seed")
    {
        Description = "A file with the body of a batch request, which is run if the store has no records.",
    };

    public ServeCommand()
        : base("serve", "Serve the API.")
    {
        Options.Add(urls);
        Options.Add(open);
        Options.Add(seed);
    }

    protected override async Task<int> RunAsync(ParseResult arguments, CancellationToken cancellationToken)
    {
        await using var app = Build(arguments);
        var isOpen = app.Services.GetRequiredService<IOptions<HttpApiOptions>>().Value.Open;
        foreach (var url in arguments.GetRequiredValue(urls).Split(';', StringSplitOptions.TrimEntries))
        {
            app.Urls.Add(Checked(url, isOpen));
        }

        var engine = app.Services.GetRequiredService<RelateEngine>();
        if (arguments.GetValue(seed) is { } file)
        {
            await Seed.RunAsync(engine, file, cancellationToken);
        }

        app.UseRelate();
        await app.StartAsync(cancellationToken);
        foreach (var url in app.Urls)
        {
            Console.WriteLine(
                $"Serving {SchemaPath(arguments)} at {url}{ApiRoutes.Root}{engine.Schema.Api.Prefix}{(isOpen ? " (open)" : "")}");
        }

        await app.WaitForShutdownAsync(cancellationToken);
        return ExitCodes.Done;
    }

    private static string Checked(string url, bool isOpen)
    {
        BindingAddress address;
        try
        {
            address = BindingAddress.Parse(url);
        }
        catch (FormatException)
        {
            throw new CommandException($"--urls has \"{url}\", which is not a URL such as http://127.0.0.1:7071.");
        }

        // Kestrel would listen on every address if it could not parse the host.
        if (address is not { Scheme: "http", PathBase: "", Port: >= 0 and <= ushort.MaxValue }
            || (address.Host.Contains(':') && !address.Host.EndsWith(']')))
        {
            throw new CommandException($"--urls has \"{url}\". Give http, a host and a port; for https, put a proxy in front.");
        }

        return !isOpen || OpenSwitchGuard.IsLoopback(address.Host)
            ? url
            : throw new CommandException(
                $"--open makes every caller an admin, so it listens on loopback only, and not on {url}.");
    }

    /// <summary>The empty builder leaves out file watchers and hosting features that would only slow the start.</summary>
    private WebApplication Build(ParseResult arguments)
    {
        var builder = WebApplication.CreateEmptyBuilder(new WebApplicationOptions());
        builder.Configuration.AddEnvironmentVariables();
        builder.WebHost.UseKestrelCore().ConfigureKestrel(kestrel => kestrel.AddServerHeader = false);

        // A buffer for each open connection spares a system call on each request.
        builder.WebHost.UseSockets(sockets => sockets.WaitForDataBeforeAllocatingBuffer = false);
        builder.Logging.AddSimpleConsole(console => console.SingleLine = true)
            .AddFilter("Microsoft", LogLevel.Warning)

            // The first category costs each request a scope and an activity. The second would log a start-up error twice.
            .AddFilter("Microsoft.AspNetCore.Hosting.Diagnostics", LogLevel.None)
            .AddFilter("Microsoft.Extensions.Hosting.Internal.Host", LogLevel.Critical)
            .AddConfiguration(builder.Configuration.GetSection("Logging"));

        AddRelate(builder.Services, builder.Configuration, arguments)
            .AddTelemetry(builder.Configuration)
            .AddHttpApi(api => api.Open |= arguments.GetValue(open))
            .AddAccounts()
            .AddScim();
        return builder.Build();
    }
}
