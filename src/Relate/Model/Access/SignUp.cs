namespace Relate;

/// <summary>Where someone who signs in for the first time becomes a user without an admin's help.</summary>
public enum SignUp
{
    /// <summary>In the default workspace. The admins of the others add their own users.</summary>
    DefaultWorkspace,

    /// <summary>In no workspace: an admin or a directory adds every user.</summary>
    Nowhere,

    /// <summary>In any workspace that they name. The roles in their token then count in all of them.</summary>
    EveryWorkspace,
}
