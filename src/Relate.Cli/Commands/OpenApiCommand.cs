using System.CommandLine;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using Relate.Http;

namespace Relate.Cli;

internal sealed class OpenApiCommand : SchemaCommand
{
    private readonly Option<string?> server = new("--server")
    {
        Description = "Where the API is served, such as https://crm.example.com. [default: wherever the document is]",
    };

    private readonly Option<FileInfo?> output = new("--output") { Description = "The file to write. [default: standard output]" };

    public OpenApiCommand()
        : base("openapi", "Write the OpenAPI 3.1 document of the whole API.")
    {
        Options.Add(server);
        Options.Add(output);
    }

    private static string OriginOf(string url) =>
        Uri.TryCreate(url, UriKind.Absolute, out var uri) && uri is { Scheme: "http" or "https", Query: "", Fragment: "" }
            ? uri.AbsoluteUri.TrimEnd('/')
            : throw new CommandException($"--server has \"{url}\", which is not a URL such as https://crm.example.com.");

    /// <summary>Maps the routes as <c>relate serve</c> does. That takes a store, though nothing is read from it.</summary>
    private static async Task<byte[]> DescribeAsync(RelateSchema schema, string origin, DirectoryInfo scratch)
    {
        var builder = WebApplication.CreateEmptyBuilder(new WebApplicationOptions());
        builder.Configuration.AddEnvironmentVariables();
        builder.WebHost.UseKestrelCore();
        builder.Services.AddRelate().UseSchema(schema).UseEmbeddedStore(Path.Join(scratch.FullName, "relate.db"))
            .AddHttpApi()
            .AddAccounts()
            .AddScim();

        await using var app = builder.Build();
        app.UseRelate();
        var describer = app.Services.GetRequiredService<ApiDescriber>();
        var address = origin.EndsWith(describer.Prefix, StringComparison.Ordinal) ? origin : origin + describer.Prefix;
        return describer.Describe(address, describer.Routes);
    }

    protected override async Task<int> RunAsync(ParseResult arguments, CancellationToken cancellationToken)
    {
        var origin = arguments.GetValue(server) is { } url ? OriginOf(url) : "";
        var scratch = Directory.CreateTempSubdirectory("relate-");
        try
        {
            var json = await DescribeAsync(RelateSchema.Load(SchemaPath(arguments)), origin, scratch);
            var file = arguments.GetValue(output);
            file?.Directory?.Create();
            await using var target = file?.Create() ?? Console.OpenStandardOutput();
            await target.WriteAsync((byte[])[.. json, (byte)'\n'], cancellationToken);
            return ExitCodes.Done;
        }
        finally
        {
            scratch.Delete(recursive: true);
        }
    }
}
