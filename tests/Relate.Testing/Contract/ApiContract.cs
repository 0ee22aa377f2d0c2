using System.Collections.Concurrent;
using System.Net.Http.Headers;
using System.Text;
using System.Text.Json;
using Json.Schema;
using Relate.Http;

namespace Relate.Testing;

/// <summary>An OpenAPI document, read as a client would read it, that replies can be held against.</summary>
internal sealed class ApiContract
{
    private const string Definitions = "https://contract.example/";

    private static readonly EvaluationOptions WithReasons = new() { OutputFormat = OutputFormat.List };

    private readonly ConcurrentDictionary<string, JsonSchema> compiled = [];
    private readonly BuildOptions options = new() { SchemaRegistry = new SchemaRegistry() };
    private readonly Lock compiling = new();

    public ApiContract(byte[] json)
    {
        // JSON Schema looks for shared schemas only under its own keyword.
        Document = JsonElement.Parse(Encoding.UTF8.GetString(json).Replace("#/components/schemas/", $"{Definitions}#/$defs/"));
        var shared = JsonElement.Parse($$"""{"$id": "{{Definitions}}", "$defs": {{Component("schemas")}} }""");
        options.SchemaRegistry.Register(JsonSchema.Build(shared, options));
    }

    public JsonElement Document { get; }

    /// <returns>How the reply differs from what the document promises, or null if it does not.</returns>
    public string? FaultOf(DescribedRoute route, int status, string? contentType, ReadOnlySpan<byte> body)
    {
        var replies = Document.GetProperty("paths").GetProperty(route.Path)
            .GetProperty(route.Method.ToLowerInvariant()).GetProperty("responses");
        if (!replies.TryGetProperty($"{status}", out var reply)
            && !(status >= 400 && replies.TryGetProperty("default", out reply)))
        {
            return "the status is not described";
        }

        if (reply.TryGetProperty("$ref", out var reference))
        {
            reply = Component("responses").GetProperty(reference.GetString()!.Split('/')[^1]);
        }

        if (!reply.TryGetProperty("content", out var content))
        {
            return body.IsEmpty ? null : "no body is described";
        }

        var type = contentType is null ? "none" : MediaTypeHeaderValue.Parse(contentType).MediaType!;
        return content.TryGetProperty("*/*", out _) ? null
            : !content.TryGetProperty(type, out var media) ? $"the content type {type} is not described"
            : type.EndsWith("/json", StringComparison.Ordinal) || type.EndsWith("+json", StringComparison.Ordinal)
                ? FaultOf(media.GetProperty("schema"), JsonElement.Parse(body, new JsonDocumentOptions { MaxDepth = 256 }))
                : null;
    }

    /// <param name="schema">A schema of <see cref="Document"/>.</param>
    /// <param name="value">What should fit it.</param>
    public string? FaultOf(JsonElement schema, JsonElement value)
    {
        var validator = compiled.GetOrAdd(schema.GetRawText(), _ => Compile(schema));
        return validator.Evaluate(value).IsValid ? null : string.Join("; ", Reasons(validator.Evaluate(value, WithReasons)));
    }

    /// <summary>The deepest come first, since those of the closest choice of an <c>anyOf</c> are among them.</summary>
    private static IEnumerable<string> Reasons(EvaluationResults results) => (results.Details ?? []).Append(results)
        .OrderByDescending(result => result.InstanceLocation.SegmentCount)
        .SelectMany(result => result.Errors?.Values.Select(error => $"#{result.InstanceLocation}: {error}") ?? [])
        .Distinct()
        .Take(3);

    private JsonElement Component(string kind) => Document.GetProperty("components").GetProperty(kind);

    private JsonSchema Compile(JsonElement schema)
    {
        lock (compiling)
        {
            return JsonSchema.Build(schema, options);
        }
    }
}
