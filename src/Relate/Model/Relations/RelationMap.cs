namespace Relate.Model;

/// <summary>The relations of one object, by name. Names that the schema gives go before those that are made up.</summary>
internal sealed class RelationMap
{
    private readonly ObjectSchema source;
    private readonly OrderedDictionary<string, Relation> relations = [];
    private readonly List<ValidationIssue> clashes = [];

    public RelationMap(RelateSchema schema, ObjectSchema source)
    {
        this.source = source;
        foreach (var attribute in source.Attributes.Where(attribute => attribute.Reference is not null))
        {
            var targets = attribute.Reference!.Targets.Select(target => schema.FindObject(target)!);
            relations[attribute.Name] = new RefRelation(attribute, [.. targets]);
            CheckTargets(attribute, relations[attribute.Name].Targets);
        }

        foreach (var attribute in source.Users)
        {
            relations[attribute.Name] = new UserRelation(attribute);
        }

        var incoming = (
            from holder in schema.Objects
            from attribute in holder.Attributes
            let target = attribute.Reference?.TargetFor(source)
            where target is not null
            select new Incoming(holder, attribute, target)).ToLookup(reference => reference.Inverse is not null);
        AddRelationships(schema);
        foreach (var named in incoming[true])
        {
            Require(named.Called(named.Inverse!), $"objects.{named.Holder}.attributes.{named.Attribute}.inverse");
        }

        AddUnnamed(incoming[false]);
    }

    public IEnumerable<Relation> All => relations.Values;

    /// <summary>What the schema leaves ambiguous: an <c>inverse</c> whose name is taken, or targets that overlap.</summary>
    public IReadOnlyList<ValidationIssue> Clashes => clashes;

    public Relation? Find(string name) => relations.GetValueOrDefault(name);

    /// <summary>
    /// Refuses a ref to both an object and its descendant. The same person could then be <c>party/1</c> or <c>person/1</c>, and
    /// filters and <c>oneToOne</c> would take those for two records.
    /// </summary>
    private void CheckTargets(Field attribute, IReadOnlyList<ObjectSchema> targets)
    {
        var covered = targets.FirstOrDefault(target => target.Lineage.Skip(1).Any(targets.Contains));
        if (covered is not null && source.Parent?.FindAttribute(attribute.Name) is null)
        {
            clashes.Add(new ValidationIssue(
                $"objects.{source}.attributes.{attribute}.objects", $"{covered} extends another of these. Leave it out."));
        }
    }

    private void AddRelationships(RelateSchema schema)
    {
        foreach (var type in schema.Relationships?.Values ?? [])
        {
            var (from, to) = (schema.FindObject(type.From)!, schema.FindObject(type.To)!);
            if (source.Lineage.Contains(from))
            {
                TryAdd(new RelationshipRelation(type.Name, type.Name, to, isForward: true));
            }

            var backward = new RelationshipRelation(type.Inverse ?? type.Name, type.Name, from, isForward: false);
            if (source.Lineage.Contains(to) && type.Inverse is null)
            {
                TryAdd(backward);
            }
            else if (source.Lineage.Contains(to))
            {
                Require(backward, $"relationships.{type.Name}.inverse");
            }
        }
    }

    /// <summary>
    /// Names a ref with no <c>inverse</c> after its object: <c>deals</c>, or if ambiguous, <c>deals_by_owner</c>.
    /// </summary>
    private void AddUnnamed(IEnumerable<Incoming> incoming)
    {
        foreach (var namesakes in incoming.GroupBy(reference => reference.PlainName))
        {
            var isPlain = namesakes.Count() == 1 && IsFree(namesakes.Key);
            foreach (var reference in namesakes)
            {
                TryAdd(reference.Called(isPlain ? namesakes.Key : $"{namesakes.Key}_by_{reference.Attribute}"));
            }
        }
    }

    private bool IsFree(string name) => !source.Declares(name) && !relations.ContainsKey(name);

    private bool TryAdd(Relation relation) => IsFree(relation.Name) && relations.TryAdd(relation.Name, relation);

    private void Require(Relation relation, string path)
    {
        if (!TryAdd(relation))
        {
            clashes.Add(new ValidationIssue(path, $"{source} has a \"{relation.Name}\" already. Choose another name."));
        }
    }

    private sealed record Incoming(ObjectSchema Holder, Field Attribute, string Target)
    {
        /// <summary>
        /// Null for an inherited ref. The parent's relation has the name, and it includes the children's records.
        /// </summary>
        public string? Inverse => Holder.Parent?.FindAttribute(Attribute.Name) is null ? Attribute.Reference!.Inverse : null;

        public string PlainName => Attribute.Reference!.IsOneToOne ? Holder.Name : Holder.Plural;

        public ReverseRelation Called(string name) => new(name, Holder, Attribute, Target);
    }
}
