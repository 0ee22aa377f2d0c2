namespace Relate;

/// <summary>All that expanding a <c>user</c> attribute shows of the user or API key.</summary>
/// <param name="Id">The id that the attribute holds.</param>
/// <param name="Name">Null if they have none.</param>
public sealed record UserName(string Id, string? Name);
