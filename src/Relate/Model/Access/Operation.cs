namespace Relate.Model;

/// <summary>What can be done with an object's records, as scopes name it.</summary>
internal enum Operation
{
    List,
    Get,
    Count,
    Create,
    Upsert,
    Update,
    Delete,
}
