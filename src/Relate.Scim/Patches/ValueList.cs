using System.Text.Json;
using System.Text.Json.Nodes;

namespace Relate.Scim;

/// <summary>Edits the values of one multi-valued attribute.</summary>
internal readonly struct ValueList(AttributeDefinition attribute, JsonArray values)
{
    /// <summary>Each edit looks at all the values, so this bounds the work of a request.</summary>
    private const int MaxValues = 200;

    public void Apply(Edit edit)
    {
        var written = edit.Target is { Filter: null, Part: null } ? ApplyToAll(edit) : ApplyToChosen(edit);
        RequireFew(values.Count);
        if (written.Find(AttributeValues.IsPrimary) is { } primary)
        {
            foreach (var other in values.Where(value => value != primary && AttributeValues.IsPrimary(value!)))
            {
                other![AttributeValues.Primary] = false;
            }
        }
    }

    /// <returns>The values that it wrote.</returns>
    private List<JsonNode> ApplyToAll(Edit edit)
    {
        var given = AttributeValues.ReadAll(attribute, edit.Value);
        RequireFew(given.Count);
        if (edit.Clears || edit.Kind == EditKind.Replace)
        {
            values.Clear();
        }

        foreach (var value in given)
        {
            if (edit.Kind == EditKind.Remove)
            {
                Remove(value.AsObject());
            }
            else if (!values.Any(held => JsonNode.DeepEquals(held, value)))
            {
                values.Add(value);
            }
        }

        return given.FindAll(value => value.Parent is not null);
    }

    private List<JsonNode> ApplyToChosen(Edit edit)
    {
        var (_, filter, part) = edit.Target;
        var chosen = values.OfType<JsonNode>().Where(value => filter?.Matches(value) is not false).ToList();
        var json = edit.Kind == EditKind.Remove ? default : AttributeValues.Unlisted(edit.Value);
        if (chosen.Count == 0 && part is null && edit.Kind == EditKind.Replace)
        {
            throw ScimException.NoTarget($"None of \"{attribute.Name}\" matches the path. Use add for a new one.");
        }

        if (chosen.Count == 0 && !json.IsMissing())
        {
            chosen.Add(AddMatch(filter));
        }
        else if (part is null && edit.Kind != EditKind.Add)
        {
            chosen.ForEach(value => value.AsObject().Clear());
        }

        foreach (var value in chosen.Cast<JsonObject>())
        {
            if (part is not null)
            {
                ResourceEditor.Set(value, part, json);
            }
            else if (json.ValueKind == JsonValueKind.Object)
            {
                ResourceEditor.Merge(value, attribute, AttributeValues.RequireKnownPart(attribute, json));
            }
            else if (!json.IsMissing())
            {
                throw ScimException.InvalidValue($"Each of \"{attribute.Name}\" must be an object.");
            }
        }

        values.RemoveAll(value => value!.AsObject().Count == 0);
        return chosen;
    }

    /// <summary>Entra sets <c>emails[type eq "work"].value</c> whether or not there is a work address yet.</summary>
    private JsonObject AddMatch(Condition? filter)
    {
        var value = new JsonObject();
        filter?.Seed(value);
        if (filter?.Matches(value) is false)
        {
            throw ScimException.NoTarget($"None of \"{attribute.Name}\" matches the path, and only eq can describe a new one.");
        }

        values.Add(value);
        return value;
    }

    /// <summary>Removes the values with the same <c>value</c> part or, if none is given, the same parts as those given.</summary>
    private void Remove(JsonObject given)
    {
        var parts = attribute.Parts
            .Where(part => given.ContainsKey("value") ? part.Name == "value" : given.ContainsKey(part.Name))
            .ToList();
        values.RemoveAll(
            held => parts.TrueForAll(part => part.Comparable(held![part.Name]) == part.Comparable(given[part.Name])));
    }

    private void RequireFew(int count)
    {
        if (count > MaxValues)
        {
            throw ScimException.InvalidValue($"\"{attribute.Name}\" can have at most {MaxValues} values.");
        }
    }
}
