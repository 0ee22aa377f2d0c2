namespace Relate;

/// <summary>What was asked for does not exist, or the caller may not see it.</summary>
public abstract class NotFoundException : RelateException
{
    private protected NotFoundException(string code, string kind, string id, string key = "id")
        : base(code, $"There is no {kind} with the {key} {Quote.Text(id)}.") => Id = id;

    /// <summary>The id that was looked for, or for an upsert, the unique value.</summary>
    public string Id { get; }
}

/// <summary>There is no such record.</summary>
public sealed class RecordNotFoundException : NotFoundException
{
    internal RecordNotFoundException(string objectName, string id, string key = "id")
        : base("RECORD_NOT_FOUND", objectName, id, key)
    {
    }
}

/// <summary>There is no such relationship.</summary>
public sealed class RelationshipNotFoundException : NotFoundException
{
    internal RelationshipNotFoundException(string id)
        : base("RELATIONSHIP_NOT_FOUND", "relationship", id)
    {
    }
}

/// <summary>There is no such list.</summary>
public sealed class ListNotFoundException : NotFoundException
{
    internal ListNotFoundException(string id)
        : base("LIST_NOT_FOUND", "list", id)
    {
    }
}
