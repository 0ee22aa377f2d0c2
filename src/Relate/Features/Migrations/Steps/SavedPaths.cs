using System.Text.Json.Nodes;
using Relate.Lists;
using Relate.Model;

namespace Relate.Migrations;

/// <summary>
/// Carries the steps' changes into the parts of saved lists that lie beyond a relation. If <c>person.name</c> is renamed, a list
/// of deals by <c>owner.name</c> must follow. It runs after the last step, because only the new schema says where a path leads.
/// </summary>
internal sealed class SavedPaths(Pipeline pipeline)
{
    private readonly List<(List<string> Objects, Func<JsonNode?, JsonNode?> Rewrite)> rewrites = [];

    /// <summary>Notes what a step does to a filter on these objects.</summary>
    public void Add(List<string> objects, Func<JsonNode?, JsonNode?> rewrite) => rewrites.Add((objects, rewrite));

    public void Apply() => pipeline.Change(SavedList.Schema.Name, list =>
    {
        if (list[SavedList.FilterField.Name] is JsonObject filter
            && pipeline.Scope.Schema.FindObject((string)list[SavedList.ObjectField.Name]!) is { } listed
            && Carry([listed], filter) is var carried
            && !JsonNode.DeepEquals(carried, filter))
        {
            list[SavedList.FilterField.Name] = carried;
        }
    });

    /// <summary>Two entries can come to have the same key, which one JSON object cannot hold.</summary>
    private static JsonObject Join(List<KeyValuePair<string, JsonNode?>> entries) =>
        entries.DistinctBy(entry => entry.Key).Count() == entries.Count
            ? new JsonObject(entries)
            : new JsonObject { ["$and"] = new JsonArray([.. entries.Select(entry => new JsonObject([entry]))]) };

    private static JsonNode? Prefixed(string relation, JsonNode? filter) => filter switch
    {
        JsonArray filters => new JsonArray([.. filters.Select(part => Prefixed(relation, part))]),
        JsonObject entries => new JsonObject(entries.Select(entry => entry.Key.StartsWith('$')
            ? KeyValuePair.Create(entry.Key, Prefixed(relation, entry.Value))
            : KeyValuePair.Create($"{relation}.{entry.Key}", entry.Value?.DeepClone()))),
        _ => filter?.DeepClone(),
    };

    /// <summary>The filter's own fields have their new names already.</summary>
    private JsonNode? Carry(IReadOnlyList<ObjectSchema> objects, JsonNode? filter) => filter switch
    {
        JsonArray filters => new JsonArray([.. filters.Select(part => Carry(objects, part))]),
        JsonObject entries => Join([.. entries.SelectMany(entry => Carry(objects, entry.Key, entry.Value))]),
        _ => filter?.DeepClone(),
    };

    private IEnumerable<KeyValuePair<string, JsonNode?>> Carry(IReadOnlyList<ObjectSchema> objects, string key, JsonNode? value)
    {
        if (key.StartsWith('$'))
        {
            return [new(key, Carry(objects, value))];
        }

        var names = key.Split('.', 2);
        var isCrossing = names.Length > 1 || (value is JsonObject terms && terms.Any(term => Quantifiers.Has(term.Key)));
        if (!isCrossing
            || objects.Select(source => Find(source, names[0])).OfType<Relation>().FirstOrDefault() is not { } relation)
        {
            return [new(key, value?.DeepClone())];
        }

        if (names.Length == 1)
        {
            var quantified = value!.AsObject().Select(term =>
                KeyValuePair.Create(
                    term.Key, Quantifiers.Has(term.Key) ? Beyond(relation, term.Value) : term.Value?.DeepClone()));
            return [new(relation.Name, new JsonObject(quantified))];
        }

        // A step may turn one term into several. Beyond a relation to many, they must all be about the same record.
        var inner = Beyond(relation, new JsonObject { [names[1]] = value?.DeepClone() })!.AsObject();
        return relation.IsMany && (inner.Count > 1 || inner.Any(entry => entry.Key.StartsWith('$')))
            ? [new(relation.Name, new JsonObject { [Quantifiers.Some] = inner })]
            : Prefixed(relation.Name, inner)!.AsObject()
                .Select(entry => KeyValuePair.Create(entry.Key, entry.Value?.DeepClone()));
    }

    private JsonNode? Beyond(Relation relation, JsonNode? filter) => Carry(relation.Targets, Rewritten(relation.Targets, filter));

    private JsonNode? Rewritten(IReadOnlyList<ObjectSchema> objects, JsonNode? filter) => rewrites
        .Where(step => step.Objects.Select(pipeline.FinalName).Intersect(objects.Select(target => target.Name)).Any())
        .Aggregate(filter, (changed, step) => step.Rewrite(changed));

    /// <summary>
    /// A reverse ref with no <c>inverse</c> is named after its object and attribute, so renaming either renames it.
    /// </summary>
    private Relation? Find(ObjectSchema source, string name)
    {
        var relations = pipeline.Scope.Schema.RelationsOf(source);
        return relations.Find(name)
            ?? (relations.All.OfType<ReverseRelation>().Where(reverse => WasCalled(reverse, name)).ToList() is [var only]
                ? only
                : null);
    }

    private bool WasCalled(ReverseRelation relation, string name)
    {
        var (holder, parts) = (relation.Targets[0], name.Split("_by_", 2));
        var isOfHolder = parts[0] == holder.Plural
            || pipeline.FinalName(parts[0]) == holder.Name
            || (parts[0].EndsWith('s') && pipeline.FinalName(parts[0][..^1]) == holder.Name);
        return isOfHolder
            && (parts.Length == 1
                || Rewritten([holder], new JsonObject { [$"{parts[1]}.id"] = null })!.AsObject()
                    .ContainsKey($"{relation.Attribute}.id"));
    }
}
