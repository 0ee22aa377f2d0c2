using Relate;

namespace Crm;

/// <summary>A class needs only the attributes that the code uses.</summary>
internal sealed record Person : RelateRecord
{
    public required string Email { get; init; }

    public string? Name { get; init; }

    public string? Tier { get; init; }
}

internal sealed record Deal : RelateRecord
{
    public string? Stage { get; init; }

    public string? Owner { get; init; }
}
