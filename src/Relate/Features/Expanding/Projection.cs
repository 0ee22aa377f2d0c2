using Relate.Engine;
using Relate.Model;

namespace Relate.Expanding;

/// <summary>Which fields of some records are wanted, and which related records with them.</summary>
internal sealed class Projection
{
    public const string ExpandParameter = "$expand";
    public const string SelectParameter = "$select";
    public const string CountsParameter = "$counts";

    /// <summary>Every object that one of the records can be of.</summary>
    private readonly List<ObjectSchema> objects;
    private readonly OrderedDictionary<string, Branch> branches = [];
    private readonly OrderedDictionary<string, IReadOnlyDictionary<string, Relation>> counted = [];
    private HashSet<string>? selected;

    private Projection(IEnumerable<ObjectSchema> schemas) => objects = [.. schemas.SelectMany(kin => kin.Members).Distinct()];

    public IReadOnlyList<Branch> Branches => branches.Values;

    /// <summary>For each name to count, what it stands for, by the object of the record that it is followed from.</summary>
    public IReadOnlyList<IReadOnlyDictionary<string, Relation>> Counted => counted.Values;

    /// <summary>True if a reply holds something of other records, and so can change while the record's revision stays.</summary>
    public bool ReadsOthers => branches.Count > 0 || counted.Count > 0;

    /// <param name="work">Says what the caller may follow.</param>
    /// <param name="schemas">The objects that the records are read as.</param>
    /// <param name="expand">Paths of relations, such as <c>owner.company</c>.</param>
    /// <param name="select">Fields, each after the path of an expanded relation if it is one of that relation's records.</param>
    /// <param name="counts">Relations to many, whose paths are as those of <paramref name="select"/>.</param>
    public static Projection Read(
        UnitOfWork work,
        IEnumerable<ObjectSchema> schemas,
        IEnumerable<string> expand,
        IEnumerable<string> select,
        IEnumerable<string>? counts = null)
    {
        var root = new Projection(schemas);
        foreach (var path in expand)
        {
            _ = StepsOf(path, work.Limits).Aggregate(root, (level, step) => level.Expand(work, step));
        }

        foreach (var steps in select.Select(path => path.Split('.')))
        {
            steps[..^1].Aggregate(root, (level, step) => level.Expanded(step, SelectParameter)).Select(steps[^1]);
        }

        foreach (var steps in (counts ?? []).Select(path => path.Split('.')))
        {
            steps[..^1].Aggregate(root, (level, step) => level.Expanded(step, CountsParameter)).Count(work, steps[^1]);
        }

        return root;
    }

    public bool Expands(string name) => branches.ContainsKey(name);

    public bool Counts(string name) => counted.ContainsKey(name);

    /// <summary>Whether a reply has this field. <c>id</c>, <c>_object</c> and expanded relations need no selecting.</summary>
    public bool Keeps(string name) =>
        selected is null || selected.Contains(name) || name == Field.Id.Name || name == Field.Object.Name || Expands(name);

    private static string[] StepsOf(string path, RelateLimits limits) =>
        path.Split('.') is var steps && steps.Length <= limits.MaxExpandDepth
            ? steps
            : throw new LimitExceededException(
                nameof(RelateLimits.MaxExpandDepth),
                $"{Quote.Text(path)} is more than {limits.MaxExpandDepth} relations deep",
                ExpandParameter);

    private static bool MayFollow(AccessRules access, ObjectSchema source, Relation relation) =>
        !access.Policy.Hidden(source).Contains(relation.Name)
        && (relation is UserRelation || relation.Targets.Any(target => access.Reach(target, relation.Operation) is not null));

    private Projection Expand(UnitOfWork work, string name)
    {
        if (branches.TryGetValue(name, out var known))
        {
            return known.Inner;
        }

        var open = RelationsNamed(work, name, ExpandParameter);
        var inner = new Projection(open.Values.SelectMany(relation => relation.Targets));
        branches[name] = new Branch(open, inner);
        return inner;
    }

    private void Count(UnitOfWork work, string name)
    {
        var open = RelationsNamed(work, name, CountsParameter);
        counted[name] = open.Values.All(relation => relation.IsMany)
            ? open
            : throw new RecordValidationException(
                CountsParameter,
                $"{name} leads to one record at most, so there is nothing to count. Name it in {ExpandParameter} instead.");
    }

    /// <summary>Where the records are of several objects, it is enough that one of them has the relation.</summary>
    private Dictionary<string, Relation> RelationsNamed(UnitOfWork work, string name, string parameter)
    {
        var owners = objects.FindAll(schema => work.Schema.RelationsOf(schema).Find(name) is not null);
        if (owners.Count == 0)
        {
            var names = objects.SelectMany(schema => work.Schema.RelationsOf(schema).All).Select(relation => relation.Name);
            throw new RecordValidationException(
                parameter, $"{objects[0]} has no relation {Quote.Text(name)}. {Quote.Suggestion(name, names.Distinct())}");
        }

        var open = owners.Select(schema => (Schema: schema, Relation: work.Schema.RelationsOf(schema).Find(name)!))
            .Where(owner => MayFollow(work.Access, owner.Schema, owner.Relation))
            .ToDictionary(owner => owner.Schema.Name, owner => owner.Relation);
        return open.Count > 0
            ? open
            : throw new ForbiddenException($"You may not read the \"{name}\" of {owners[0].Plural} here.", parameter);
    }

    private Projection Expanded(string name, string parameter) =>
        branches.GetValueOrDefault(name)?.Inner ?? throw new RecordValidationException(
            parameter, $"To use {parameter} within {Quote.Text(name)}, name it in {ExpandParameter} too.");

    private void Select(string name)
    {
        var field = objects.Select(schema => schema.FindField(name)).FirstOrDefault(found => found is not null);
        var isKept = Expands(name) || name == Field.Object.Name || name == Field.CountsName;
        (selected ??= []).Add(isKept ? name : (field ?? objects[0].RequireField(name, SelectParameter)).Name);
    }
}

/// <summary>One name to expand.</summary>
/// <param name="Relations">What it stands for, by the object of the record that it is followed from.</param>
/// <param name="Inner">What is wanted of the records that it leads to.</param>
internal sealed record Branch(IReadOnlyDictionary<string, Relation> Relations, Projection Inner);
