using System.Text.Json;
using System.Text.Json.Nodes;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing.Template;

namespace Relate.Functions.Tests.StandIn;

/// <summary>Routes as the real host does: the first match in order of function name wins, however vague it is.</summary>
internal sealed class HttpRoutes(string prefix, IEnumerable<WorkerFunction> functions)
{
    private static readonly string[] Reserved = ["admin", "runtime"];

    private readonly List<(WorkerFunction Function, TemplateMatcher Matcher)> routes =
    [
        .. functions
            .Where(function => function.Trigger["type"]!.ToString() == "httpTrigger")
            .OrderBy(function => function.Name, StringComparer.OrdinalIgnoreCase)
            .Select(function => (function, MatcherFor(prefix, function))),
    ];

    public static string ReadPrefix(string workerDirectory)
    {
        var text = File.ReadAllText(Path.Combine(workerDirectory, "host.json"));
        var host = JsonNode.Parse(text, documentOptions: new() { CommentHandling = JsonCommentHandling.Skip })!;
        return host["extensions"]?["http"]?["routePrefix"]?.ToString() ?? "api";
    }

    public WorkerFunction? Match(string method, PathString path) =>
        routes.FirstOrDefault(route => Takes(route.Function, method) && route.Matcher.TryMatch(path, [])).Function;

    private static bool Takes(WorkerFunction function, string method) =>
        function.Trigger["methods"] is not JsonArray methods
        || methods.GetValues<string>().Contains(method, StringComparer.OrdinalIgnoreCase);

    private static TemplateMatcher MatcherFor(string prefix, WorkerFunction function)
    {
        var template = function.Trigger["route"]?.ToString() ?? function.Name;
        if (Reserved.Any(word => template.StartsWith(word, StringComparison.OrdinalIgnoreCase)))
        {
            throw new InvalidOperationException($"The route '{template}' of {function.Name} conflicts with the host's own.");
        }

        return new TemplateMatcher(TemplateParser.Parse($"{prefix}/{template}".Trim('/')), []);
    }
}
