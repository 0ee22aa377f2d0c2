namespace Relate.Engine;

/// <summary>The caller has no user record yet. The session creates one in a separate write, then runs the work again.</summary>
internal sealed class FirstSignInException : Exception;
