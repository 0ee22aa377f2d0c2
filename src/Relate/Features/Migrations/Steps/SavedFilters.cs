using System.Text.Json.Nodes;
using Relate.Lists;
using Relate.Model;

namespace Relate.Migrations;

/// <summary>Keeps the filters of dynamic lists and roles meaning what they meant, when a field or its values change.</summary>
internal static class SavedFilters
{
    public static void Rewrite(Pipeline pipeline, string objectName, string field, string to, Func<JsonNode, JsonNode?> convert)
    {
        Rewrite(pipeline, objectName, Filter);

        JsonNode? Filter(JsonNode? filter) => filter switch
        {
            JsonArray filters => new JsonArray([.. filters.Select(Filter)]),
            JsonObject entries => new JsonObject(entries.Select(entry =>
                entry.Key.StartsWith('$') ? KeyValuePair.Create(entry.Key, Filter(entry.Value))
                : entry.Key == field ? KeyValuePair.Create(to, Operand(entry.Value))
                : entry.Key.StartsWith($"{field}.", StringComparison.Ordinal)
                    ? KeyValuePair.Create(to + entry.Key[field.Length..], entry.Value?.DeepClone())
                : KeyValuePair.Create(entry.Key, entry.Value?.DeepClone()))),
            _ => filter?.DeepClone(),
        };

        JsonNode? Operand(JsonNode? operand) => operand switch
        {
            null => null,
            JsonArray values => new JsonArray([.. values.Select(Operand)]),
            JsonObject terms => new JsonObject(terms.Select(term =>
                KeyValuePair.Create(
                    term.Key,
                    term.Key is "null" or "like" || Quantifiers.Has(term.Key) ? term.Value?.DeepClone() : Operand(term.Value)))),

            // In a role, "$caller.id" stands for a value and is not one.
            _ when $"{operand}".StartsWith($"{RowFilter.CallerPrefix}.", StringComparison.Ordinal) => operand.DeepClone(),
            _ => convert(operand)?.DeepClone(),
        };
    }

    /// <summary>Replaces each filter on the object's family with what <paramref name="rewrite"/> makes of it.</summary>
    public static void Rewrite(Pipeline pipeline, string objectName, Func<JsonNode?, JsonNode?> rewrite)
    {
        var family = pipeline.Family(objectName);
        pipeline.Change(SavedList.Schema.Name, list =>
        {
            if (family.Contains((string)list[SavedList.ObjectField.Name]!) && list[SavedList.FilterField.Name] is { } filter)
            {
                list[SavedList.FilterField.Name] = rewrite(filter);
            }
        });
        RoleSteps.RewriteFilters(pipeline, family, rewrite);
        pipeline.SavedPaths.Add(family, rewrite);
    }
}
