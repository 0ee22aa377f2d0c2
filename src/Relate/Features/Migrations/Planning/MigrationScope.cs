using Relate.Activities;
using Relate.Engine;
using Relate.Lists;
using Relate.Model;
using Relate.Users;

namespace Relate.Migrations;

/// <summary>The objects that a workspace's pending migrations concern, worked out from the two schemas alone.</summary>
internal sealed class MigrationScope
{
    public MigrationScope(UnitOfWork work)
    {
        (Schema, Catalog, Pending) = (work.Schema, work.Catalog.Stored, work.Migrations.Pending);
        var steps = Pending.SelectMany(migration => migration.Steps).ToList();
        var reach = steps.Select(step => step.Reach).DefaultIfEmpty().Max();
        Links = FieldsOf(type => type == LinkType.Cascading);
        PermissionFields = FieldsOf(type => type is PermissionsType);
        EventFields = FieldsOf(type => type is EventPatternsType);
        Populated = [.. Catalog.Objects.Keys.Where(name => work.Table.CountAtStart(name) > 0)];
        Named = [.. steps.SelectMany(step => step.Objects).Distinct()];
        var shrinking = steps.Where(step => step.Reach > StepReach.Values).SelectMany(step => step.Objects);
        Examined = [.. Named.Concat(HoldersOf(shrinking)).SelectMany(Relatives).Distinct()];
        Targets =
        [
            .. Examined.Select(Schema.FindObject).OfType<ObjectSchema>().SelectMany(schema => schema.Attributes)
                .SelectMany(attribute => attribute.Reference is { IsEnforced: true } reference ? reference.Targets : [])
                .SelectMany(Family).Except(Examined),
        ];

        IEnumerable<ObjectSchema> attached = reach > StepReach.Values ? Links.Select(link => link.Holder) : [];
        var namingObjects = PermissionFields.Concat(EventFields).Select(names => names.Holder);
        attached = reach == StepReach.Objects ? [.. attached, Activity.Schema, Archive.Schema, .. namingObjects] : attached;
        Attached = steps.Count == 0 ? [] : [.. attached.Concat([SavedList.Schema, RoleStore.Schema]).Distinct()];

        List<(ObjectSchema, Field)> FieldsOf(Func<AttributeType, bool> isWanted) =>
        [
            .. from stored in work.SystemObjects.Values
               from attribute in stored.Schema.Attributes
               where isWanted(attribute.Type)
               select (stored.Schema, attribute),
        ];
    }

    public RelateSchema Schema { get; }

    public Catalog Catalog { get; }

    public IReadOnlyList<Migration> Pending { get; }

    /// <summary>System objects' fields that name a record and are deleted with it, such as a relationship's ends.</summary>
    public IReadOnlyList<(ObjectSchema Holder, Field Field)> Links { get; }

    /// <summary>The fields in which the engine's own objects hold permissions, such as an OAuth client's scopes.</summary>
    public IReadOnlyList<(ObjectSchema Holder, Field Field)> PermissionFields { get; }

    /// <summary>The fields in which system objects, such as outgoing webhooks, subscribe to events.</summary>
    public IReadOnlyList<(ObjectSchema Holder, Field Field)> EventFields { get; }

    /// <summary>The users' objects that have records before the first step.</summary>
    public IReadOnlyList<string> Populated { get; }

    /// <summary>The objects that the steps name.</summary>
    public IReadOnlyList<string> Named { get; }

    /// <summary>The application's objects that may change. Each of their records is checked against the new schema.</summary>
    public IReadOnlyList<string> Examined { get; }

    /// <summary>The other objects that those refer to, whose ids must stay as they are meanwhile.</summary>
    public IReadOnlyList<string> Targets { get; }

    /// <summary>The engine's own objects that may change.</summary>
    public IReadOnlyList<ObjectSchema> Attached { get; }

    public IEnumerable<string> All => Examined.Concat(Targets).Concat(Attached.Select(schema => schema.Name));

    /// <summary>The object as the stored schema has it and as the new one does, where they have it.</summary>
    public IEnumerable<ObjectSchema> VersionsOf(string name) =>
        new[] { Catalog.Objects.GetValueOrDefault(name)?.Schema, Schema.FindObject(name) }.OfType<ObjectSchema>();

    /// <summary>The object, and those that extend it in either schema.</summary>
    public IEnumerable<string> Family(string name) => NamesOf(name, schema => schema.Members);

    /// <summary>The object, and those that it extends in either schema.</summary>
    public IEnumerable<string> Lineage(string name) => NamesOf(name, schema => schema.Lineage);

    /// <summary>All that share ids and unique keys with the object.</summary>
    private IEnumerable<string> Relatives(string name) => NamesOf(name, schema => schema.Root.Members);

    private IEnumerable<string> NamesOf(string name, Func<ObjectSchema, IEnumerable<ObjectSchema>> kinOf) =>
        VersionsOf(name).SelectMany(kinOf).Select(kin => kin.Name).Prepend(name).Distinct();

    /// <summary>The objects that refer to these, and those that refer to any that a cascade reaches.</summary>
    private HashSet<string> HoldersOf(IEnumerable<string> objects)
    {
        var (holders, shrinking) = (new HashSet<string>(), objects.SelectMany(Family).ToHashSet());
        var everyObject = Catalog.Objects.Values.Select(stored => stored.Schema).Concat(Schema.Objects).ToList();
        for (var unseen = new Queue<string>(shrinking); unseen.TryDequeue(out var name);)
        {
            var refs =
                from holder in everyObject
                from attribute in holder.Attributes
                where attribute.Reference?.Targets.Intersect(Lineage(name)).Any() is true
                select (holder.Name, attribute.Reference!.OnDelete);
            foreach (var (holder, onDelete) in refs)
            {
                holders.Add(holder);
                if (onDelete == OnDelete.Cascade && shrinking.Add(holder))
                {
                    unseen.Enqueue(holder);
                }
            }
        }

        return holders;
    }
}
