namespace Relate.Model;

/// <summary>
/// What rules may ask of the write that they run in. The engine answers inside that write's transaction, so an answer
/// still holds when the write commits. The lookups see every record, whatever the caller may read.
/// </summary>
internal interface IRuleHost
{
    DateTimeOffset Now { get; }

    /// <summary>The id of the user or key who writes. It is null for an anonymous caller, and empty for trusted code.</summary>
    string? CallerId { get; }

    RelateSchema Schema { get; }

    RelateLimits Limits { get; }

    CustomRules CustomRules { get; }

    CancellationToken CancellationToken { get; }

    /// <summary>Finds a record of just this object.</summary>
    ValueTask<StoredRecord?> FindAsync(ObjectSchema schema, string id);

    /// <summary>Finds a record of this object or of one that extends it.</summary>
    ValueTask<StoredRecord?> FindInFamilyAsync(ObjectSchema schema, string id);

    /// <summary>Whether a record other than <paramref name="exceptId"/> has the value, in the object or a descendant.</summary>
    ValueTask<bool> IsHeldAsync(ObjectSchema schema, Field field, Value value, string? exceptId);

    /// <summary>Whether the caller may read the record, and so may name it in a ref.</summary>
    bool CallerMayName(StoredRecord? record);
}
