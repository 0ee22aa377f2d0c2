namespace Relate.Model;

/// <summary>
/// A way from a record to others that <c>$expand</c> can name: along a ref, back along one, or by relationships.
/// </summary>
internal abstract class Relation(string name, IReadOnlyList<ObjectSchema> targets)
{
    public string Name => name;

    public IReadOnlyList<ObjectSchema> Targets => targets;

    /// <summary>False if it leads to one record at most.</summary>
    public abstract bool IsMany { get; }

    /// <summary>What the caller must be allowed to do with a target's records in order to follow it.</summary>
    public abstract Operation Operation { get; }
}

/// <summary>From a record to those that its ref names, as from a deal to its owner or from an issue to its labels.</summary>
internal sealed class RefRelation(Field attribute, IReadOnlyList<ObjectSchema> targets) : Relation(attribute.Name, targets)
{
    public Field Attribute => attribute;

    public override bool IsMany => attribute.IsMany;

    public override Operation Operation => Operation.Get;
}

/// <summary>
/// From a record to the <paramref name="holder"/> records whose ref names it, as from a person to their deals.
/// <paramref name="target"/> is the object that the ref declares: the record's own, or an ancestor.
/// </summary>
internal sealed class ReverseRelation(string name, ObjectSchema holder, Field attribute, string target)
    : Relation(name, [holder])
{
    /// <summary>The holder's ref.</summary>
    public Field Attribute => attribute;

    public override bool IsMany => !attribute.Reference!.IsOneToOne;

    public override Operation Operation => Operation.List;

    /// <summary>Matches the holders whose ref names the record with this id.</summary>
    public Filter HoldersOf(string id) => Filter.Equal(attribute, attribute.Reference!.ValueOf(new RecordKey(target, id)));
}

/// <summary>From a record to the other ends of its relationships of one type: forward if they start at the record.</summary>
internal sealed class RelationshipRelation(string name, string type, ObjectSchema target, bool isForward)
    : Relation(name, [target])
{
    public string Type => type;

    public bool IsForward => isForward;

    public override bool IsMany => true;

    public override Operation Operation => Operation.Get;
}

/// <summary>From a record to the user or key that its attribute names, of whom it shows the id and the name.</summary>
internal sealed class UserRelation(Field attribute) : Relation(attribute.Name, [UserType.Shown])
{
    public Field Attribute => attribute;

    public override bool IsMany => attribute.IsMany;

    public override Operation Operation => Operation.Get;
}
