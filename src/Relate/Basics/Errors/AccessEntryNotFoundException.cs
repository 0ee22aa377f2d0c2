namespace Relate;

/// <summary>There is no such user, key, role or workspace. The code says which, as in <c>USER_NOT_FOUND</c>.</summary>
internal sealed class AccessEntryNotFoundException(string kind, string id)
    : NotFoundException($"{kind.ToUpperInvariant()}_NOT_FOUND", kind, id);
