namespace Relate.Model;

/// <summary>A kind of record, as the schema declares it or as the engine declares its own.</summary>
internal sealed class ObjectSchema
{
    private readonly Dictionary<string, Field> attributesByName;
    private readonly List<ObjectSchema> members;

    public ObjectSchema(string name, IReadOnlyList<Field> attributes)
    {
        Name = name;
        Plural = name + "s";
        Attributes = attributes;
        members = [this];
        attributesByName = attributes.ToDictionary(attribute => attribute.Name);
    }

    /// <summary>The engine's own objects start with an underscore, which a user's cannot.</summary>
    public string Name { get; }

    public bool IsSystem => Name[0] == '_';

    /// <summary>
    /// True for the engine's own progress records, to which the limits on records and transactions do not apply.
    /// </summary>
    public bool IsBookkeeping { get; init; }

    /// <summary>A link that needs no index, because each record's id starts with the linked record's id and a dot.</summary>
    public Field? LinkInId { get; init; }

    public string Plural { get; init; }

    public string? IdPrefix { get; init; }

    public IReadOnlyList<Field> Attributes { get; }

    /// <summary>The attributes that refer to uploaded files.</summary>
    public IReadOnlyList<Field> Blobs => field ??= [.. Attributes.Where(attribute => attribute.NamesBlobs)];

    /// <summary>The attributes of the type <c>user</c>.</summary>
    public IReadOnlyList<Field> Users => field ??= [.. Attributes.Where(attribute => attribute.NamesUsers)];

    /// <summary>False for a view that has only an id and its attributes, and so no dates or revision to ask for.</summary>
    public bool HasStamps { get; init; } = true;

    /// <summary>The attribute in which the server puts the id of the caller who creates a record.</summary>
    public Field? OwnedBy { get; init; }

    /// <summary>The names of the attributes that are returned to no caller.</summary>
    public IReadOnlySet<string> NeverShown => field ??= Attributes
        .Where(attribute => attribute.Policy is FieldPolicy.WriteOnly or FieldPolicy.ServerOnly)
        .Select(attribute => attribute.Name)
        .ToHashSet();

    /// <summary>The attributes that have rules, a label or a default.</summary>
    public IReadOnlyList<Field> Ruled => field ??= [.. Attributes.Where(attribute => attribute.Rules is not null)];

    /// <summary>The attributes that the server numbers. Ask only once the schema has been read, with its families.</summary>
    public IReadOnlyList<Sequence> Sequences => field ??= Sequence.Of(this);

    /// <summary>The attribute that an upsert finds its record by.</summary>
    public Field? UniqueBy { get; init; }

    /// <summary>
    /// Every index and unique key that the object should have. Those of the engine's own objects are known in the store
    /// by their position here, so changing them is a change of format.
    /// </summary>
    public IReadOnlyList<IndexDefinition> Indexes { get; set; } = [];

    /// <summary>The object that this one extends. Its attributes, keys and indexes are among this one's own.</summary>
    public ObjectSchema? Parent { get; private set; }

    /// <summary>This object and all that descend from it.</summary>
    public IReadOnlyList<ObjectSchema> Members => members;

    /// <summary>This object and its ancestors, nearest first.</summary>
    public IEnumerable<ObjectSchema> Lineage => Parent?.Lineage.Prepend(this) ?? [this];

    public ObjectSchema Root => Parent?.Root ?? this;

    public bool HasChildren => members.Count > 1;

    public bool IsInFamily => HasChildren || Parent is not null;

    public IEnumerable<string> FieldNames =>
        Attributes.Concat(HasStamps ? Field.BuiltIn : [Field.Id]).Select(known => known.Name);

    /// <summary>Only for a schema that is still being read.</summary>
    public void Extend(ObjectSchema parent)
    {
        Parent = parent;
        foreach (var ancestor in parent.Lineage)
        {
            ancestor.members.AddRange(members);
        }
    }

    /// <summary>The descendant of this name, or else this object.</summary>
    public ObjectSchema Member(string? name) => HasChildren ? members.FirstOrDefault(IsNamed(name), this) : this;

    public Field? FindAttribute(string name) => attributesByName.GetValueOrDefault(name);

    /// <summary>Whether a filter may compare the field with <c>$caller.id</c>.</summary>
    public bool HoldsCallers(Field attribute) => attribute.NamesUsers || attribute.Name == OwnedBy?.Name;

    /// <summary>Whether a record of this object can have a property of this name.</summary>
    public bool Declares(string name) => FindField(name)?.Name == name;

    /// <summary>An attribute or a built-in field. Relate's spellings of the two dates are understood as well.</summary>
    public Field? FindField(string name) => FindAttribute(name) ?? name switch
    {
        "id" => Field.Id,
        _ when !HasStamps => null,
        "createdAt" or "created_at" => Field.CreatedAt,
        "updatedAt" or "updated_at" => Field.UpdatedAt,
        "_rev" => Field.Revision,
        "_object" when IsInFamily => Field.Object,
        _ => null,
    };

    /// <summary>Finds a field that a request names. An error blames <paramref name="parameter"/>, or else the name.</summary>
    public Field RequireField(string name, string? parameter = null) =>
        FindField(name) ?? throw new RecordValidationException(
            parameter ?? Quote.Shorten(name), $"{Name} has no field {Quote.Text(name)}. {Quote.Suggestion(name, FieldNames)}");

    public override string ToString() => Name;

    private static Func<ObjectSchema, bool> IsNamed(string? name) => schema => schema.Name == name;
}
