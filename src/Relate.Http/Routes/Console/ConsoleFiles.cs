using System.Reflection;

namespace Relate.Http;

/// <summary>
/// The console's files, as resources of an assembly. A build without Node.js has none, and serves a page that says so.
/// </summary>
internal sealed class ConsoleFiles(Assembly assembly)
{
    public const string Assets = "_assets";

    private const string NotBuilt = """
        <!doctype html>
        <html lang="en">
        <meta name="viewport" content="width=device-width, initial-scale=1">
        <meta name="color-scheme" content="light dark">
        <title>Relate console</title>
        <main>
          <h1>The console has not been built</h1>
          <p>The API is running. Building its console takes Node.js 20.19 or later. In the repository's root, run</p>
          <pre>npm run build</pre>
          <p>Then stop the server, and build and start it again.</p>
        </main>
        </html>
        """;

    public static IReadOnlyDictionary<string, string> MediaTypes { get; } = new Dictionary<string, string>
    {
        [".js"] = "text/javascript",
        [".css"] = "text/css",
        [".svg"] = "image/svg+xml",
        [".txt"] = "text/plain",
    };

    public string Page => field ??= ReadPage();

    public (Stream Content, string MediaType)? OpenAsset(string name) =>
        MediaTypes.TryGetValue(Path.GetExtension(name), out var mediaType) && Open(name) is { } content
            ? (content, mediaType)
            : null;

    private Stream? Open(string name) => assembly.GetManifestResourceStream($"console/{name}");

    private string ReadPage()
    {
        if (Open("index.html") is not { } page)
        {
            return NotBuilt;
        }

        using var reader = new StreamReader(page);
        return reader.ReadToEnd();
    }
}
