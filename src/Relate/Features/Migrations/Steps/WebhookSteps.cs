using System.Text.Json.Nodes;
using Relate.Model;

namespace Relate.Migrations;

/// <summary>Keeps outgoing webhooks subscribed to a renamed object: <c>lead.created</c> becomes <c>client.created</c>.</summary>
internal static class WebhookSteps
{
    /// <summary>Call this before the records move, so that it can tell whether two objects are being merged.</summary>
    public static void RenameObject(Pipeline pipeline, string name, string to)
    {
        const string Any = EventPatternsType.Everything;
        var isMerge = pipeline.HasRecords(to);
        foreach (var (holder, field) in pipeline.Scope.EventFields)
        {
            pipeline.Change(holder.Name, webhook => Rename(webhook, field.Name, ((EventPatternsType)field.Type).Former.Name));
        }

        void Rename(MigrationRecord webhook, string events, string former)
        {
            var patterns = TextsOf(webhook[events]);
            if (patterns.Where(IsRenamed).ToList() is [_, ..] renamed)
            {
                webhook[events] = ArrayOf(patterns.Select(pattern => IsRenamed(pattern) ? Follow(pattern, patterns) : pattern));
                webhook[former] = ArrayOf([.. TextsOf(webhook[former]), .. renamed]);
            }
        }

        bool IsRenamed(string pattern) => pattern.StartsWith($"{name}.", StringComparison.Ordinal);

        string Follow(string pattern, List<string> patterns)
        {
            var kind = pattern[(name.Length + 1)..];
            return !isMerge || patterns.Intersect([$"{to}.{kind}", $"{to}.{Any}", $"{Any}.{kind}", Any]).Any()
                ? $"{to}.{kind}"
                : throw new FormatException(
                    $"Its {pattern} would also send out the records that {to} has already. "
                    + $"First subscribe the webhook to {to}.{kind} as well, or take that event from it.");
        }
    }

    private static List<string> TextsOf(JsonNode? array) => [.. array?.AsArray().Select(item => $"{item}") ?? []];

    private static JsonArray ArrayOf(IEnumerable<string> texts) => [.. texts.Distinct().Select(text => (JsonNode)text)];
}
