namespace Relate.Storage;

/// <summary>A workspace is one tenant's data. Its name is also the name of the partition that holds it.</summary>
internal static class Workspace
{
    /// <summary>The workspace of a request that names none. It always exists.</summary>
    public const string DefaultName = "default";
}
