namespace Relate;

/// <summary>A change to users, roles or workspaces cannot be made as things stand, such as removing the last admin.</summary>
internal sealed class AccessConflictException(string code, string message) : RelateException(code, message);
