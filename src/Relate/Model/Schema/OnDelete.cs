namespace Relate;

/// <summary>What becomes of a record when the one that its ref points to is deleted.</summary>
public enum OnDelete
{
    /// <summary>The delete is refused.</summary>
    Restrict,

    /// <summary>The record is deleted too.</summary>
    Cascade,

    /// <summary>The ref is cleared.</summary>
    SetNull,

    /// <summary>The ref keeps the id of the deleted record.</summary>
    None,
}
