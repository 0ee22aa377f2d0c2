namespace Relate.Model;

/// <summary>What no caller may do with an attribute, whatever their roles. The application's own code is not bound.</summary>
internal enum FieldPolicy
{
    None,

    /// <summary>Returned, but never accepted.</summary>
    ReadOnly,

    /// <summary>Accepted, but never returned.</summary>
    WriteOnly,

    /// <summary>Neither accepted nor returned.</summary>
    ServerOnly,
}
