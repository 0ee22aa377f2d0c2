using System.Text.Json.Nodes;
using Relate.Model;

namespace Relate.Migrations;

/// <summary>Moves records into their parents. <see cref="MigrationBuilder.MoveIn"/> explains the parameters.</summary>
internal sealed record MoveIn(string Name, string By, string Into, string Attribute, string Key, bool Many, bool Keep)
{
    public MigrationStep ToStep() =>
        new($"{(Keep ? "copy" : "move")} {Name} into {Into}.{Attribute}", [Name, Into], Apply)
        {
            Reach = Keep ? StepReach.Values : StepReach.Objects,
        };

    private void Apply(Pipeline pipeline)
    {
        var (children, step) = (pipeline[Name], pipeline.Step);
        var family = pipeline.Family(Into);

        // A record that is itself moved can hold nothing.
        var holders = family.Where(member => Keep || member != Name).Select(member => pipeline[member]).ToList();
        var parents = holders.ToAsyncEnumerable().SelectMany(records => records);
        var broods = new Dictionary<string, List<JsonNode>>();
        var gathering = new Lazy<Task>(GatherAsync);
        foreach (var member in family)
        {
            pipeline[member] = AfterGatheringAsync(pipeline[member]);
            pipeline.Change(member, parent => Embed(parent, broods));
        }

        // Gather the children even if nothing reads the parents, so that a child with no parent is still reported.
        pipeline[Name] = AfterGatheringAsync(pipeline[Name]);
        if (!Keep)
        {
            ObjectSteps.Drop(pipeline, Name);
        }

        async IAsyncEnumerable<MigrationRecord> AfterGatheringAsync(IAsyncEnumerable<MigrationRecord> records)
        {
            await gathering.Value.ConfigureAwait(false);
            await foreach (var record in records.ConfigureAwait(false))
            {
                yield return record;
            }
        }

        async Task GatherAsync()
        {
            var keys = parents.Where(parent => !parent.IsRemoved).Select(parent => parent[Key]).OfType<JsonNode>();
            await foreach (var key in keys.ConfigureAwait(false))
            {
                broods[key.ToString()] = [];
            }

            await foreach (var child in children.Where(child => child.IsLive).ConfigureAwait(false))
            {
                if (!Keep && pipeline.FileFieldOf(child) is { } field)
                {
                    pipeline.Faults.Add(
                        Name, child, $"{step}: The file in its {field} would be lost, since only a blob attribute keeps one.");
                }
                else if (ParentOf(child, pipeline) is { } key && broods.TryGetValue(key, out var brood))
                {
                    child.Json.Remove(By);
                    child.Json.Remove(Field.Revision.Name);
                    brood.Add(child.Json);
                }
                else if (!Keep)
                {
                    pipeline.Faults.Add(Name, child, $"{step}: Its {By} names no {Into}, so it would be lost.");
                }
            }
        }
    }

    /// <summary>The key of a child's parent. A polymorphic ref such as <c>party/42</c> gives 42, if its object fits.</summary>
    private string? ParentOf(MigrationRecord child, Pipeline pipeline) =>
        child[By]?.ToString() is var text && Key == Field.Id.Name && text?.Split('/', 2) is [var named, var id]
            ? pipeline.AreKin(named, Into) ? id : null
            : text;

    private void Embed(MigrationRecord parent, Dictionary<string, List<JsonNode>> broods)
    {
        var brood = parent[Key] is { } key ? broods.GetValueOrDefault(key.ToString()) ?? [] : [];
        parent[Attribute] =
            parent[Attribute] is not null ? throw new FormatException(
                $"It has a value in {Attribute} already, which would be lost.")
            : Many ? new JsonArray([.. brood.OrderBy(CreationOf, StringComparer.Ordinal).Select(child => child.DeepClone())])
            : brood.Count > 1 ? throw new FormatException($"It has {brood.Count} records of {Name}, and room for one.")
            : brood.FirstOrDefault();

        static string CreationOf(JsonNode child) => child[Field.CreatedAt.Name]!.ToString();
    }
}
