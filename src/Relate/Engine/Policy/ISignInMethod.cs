namespace Relate.Engine;

/// <summary>A way for users to sign in, such as Entra or a password. It tells which admins could still get in.</summary>
internal interface ISignInMethod
{
    /// <summary>Whether this way is turned on, and would let the user in with all their roles unless they are banned.</summary>
    ValueTask<bool> AdmitsAsync(UnitOfWork work, string userId);
}
