using System.IO.Compression;
using System.Reflection;
using Microsoft.Net.Http.Headers;
using Scalar.AspNetCore;

namespace Relate.Http;

/// <summary>The page's files, which are resources of this assembly and of Scalar's.</summary>
internal static class DocsFiles
{
    public const string ScriptType = "text/javascript";

    private const string Gzip = "gzip";

    public static string Page
    {
        get
        {
            using var reader = new StreamReader(typeof(DocsFiles).Assembly.GetManifestResourceStream("docs.html")!);
            return reader.ReadToEnd();
        }
    }

    public static Reply Script(string name) => name switch
    {
        "docs.js" => Script(typeof(DocsFiles).Assembly, name, isCompressed: false),
        "scalar.js" => Script(typeof(ScalarOptions).Assembly, "ScalarStaticAssets.scalar.js", isCompressed: true),
        _ => throw HttpRefusalException.NotFound($"The reference page has no script {Quote.Text(name)}."),
    };

    private static Reply Script(Assembly assembly, string resource, bool isCompressed) => Reply.Streamed(context =>
    {
        var headers = context.Response.Headers;
        headers.CacheControl = "no-cache";
        headers.Append(HeaderNames.Vary, HeaderNames.AcceptEncoding);

        var content = assembly.GetManifestResourceStream(resource)!;
        if (isCompressed && TakesGzip(context.Request))
        {
            headers.ContentEncoding = Gzip;
        }
        else if (isCompressed)
        {
            content = new GZipStream(content, CompressionMode.Decompress);
        }

        var build = new EntityTagHeaderValue($"\"{assembly.ManifestModule.ModuleVersionId:N}\"", isWeak: true);
        return TypedResults.Stream(content, $"{ScriptType}; charset=utf-8", entityTag: build).ExecuteAsync(context);
    });

    private static bool TakesGzip(HttpRequest request) =>
        request.GetTypedHeaders().AcceptEncoding.Any(coding => coding.Value == Gzip && coding.Quality is not 0);
}
