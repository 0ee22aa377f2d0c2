using System.Text.Json.Nodes;

namespace Relate.Migrations;

/// <summary>
/// Makes records of what a json attribute holds. <see cref="MigrationBuilder.MoveOut"/> explains the parameters.
/// </summary>
internal sealed record MoveOut(string Name, string Attribute, string To, string? By)
{
    public MigrationStep ToStep() => new($"move {Name}.{Attribute} out to {To}", [Name, To], Apply);

    private static List<JsonNode?> EntriesOf(JsonNode? held) => held is JsonArray array ? [.. array] : held is null ? [] : [held];

    private void Apply(Pipeline pipeline)
    {
        var parents = pipeline.Family(Name).Select(member => pipeline[member]).Aggregate((all, more) => all.Concat(more));
        pipeline.ChangeFamily(Name, Release);
        pipeline[To] = pipeline[To].Concat(parents.Where(parent => parent.IsLive).SelectMany(ChildrenOf));

        IEnumerable<MigrationRecord> ChildrenOf(MigrationRecord parent)
        {
            foreach (var (position, entry) in EntriesOf(parent[Attribute]).OfType<JsonObject>().Index())
            {
                if (By is not null)
                {
                    entry[By] ??= parent.Id;
                }

                yield return pipeline.Make(To, entry, seed: $"{Name} {parent.Id} {Attribute} {position}");
            }
        }
    }

    private void Release(MigrationRecord parent) =>
        parent[Attribute] = EntriesOf(parent[Attribute]).TrueForAll(entry => entry is JsonObject)
            ? null
            : throw new FormatException($"Its {Attribute} must be an object, or an array of objects.");
}
