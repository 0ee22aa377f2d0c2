namespace Relate.Scim;

/// <summary>What every resource has, and no schema lists (RFC 7643 section 3).</summary>
internal static class CommonAttributes
{
    public const string ExternalId = "externalId";

    public static IReadOnlyList<AttributeDefinition> All { get; } =
    [
        new("schemas", "The schemas in use.") { IsMultiValued = true, IsAlwaysReturned = true, Mutability = Mutability.ReadOnly },
        new("id", "The server's id.") { IsCaseExact = true, IsAlwaysReturned = true, Mutability = Mutability.ReadOnly },
        new(ExternalId, "The directory's id.") { IsCaseExact = true },
        AttributeDefinition.Complex(
            "meta",
            "What the server knows about the resource.",
            new("resourceType", "User or Group."),
            new("created", "When it was made.", AttributeKind.DateTime),
            new("lastModified", "When it last changed.", AttributeKind.DateTime),
            new("location", "Its URL.", AttributeKind.Reference),
            new("version", "Its ETag.") { IsCaseExact = true }).ReadOnly(),
    ];
}
