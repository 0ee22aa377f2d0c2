namespace Relate.Engine;

/// <summary>Tells the session to enrol its caller and start again, since the transaction that met them may be a read.</summary>
internal sealed class FirstSignInException : Exception;
