using static Relate.Scim.AttributeDefinition;

namespace Relate.Scim;

/// <summary>The Group schema (RFC 7643 section 4.2).</summary>
internal static class GroupAttributes
{
    public const string Members = "members";

    public static AttributeDefinition Resource { get; } = Complex(
        Urns.Group,
        "A set of users, which can give them roles.",
        [
            .. CommonAttributes.All,
            new("displayName", "The group's name.") { IsRequired = true, IsUnique = true },
            Complex(
                Members,
                "The users in the group.",
                new("value", "The user's id.") { IsCaseExact = true, Mutability = Mutability.Immutable },
                Reference("$ref", "The user's URL.", "User") with { Mutability = Mutability.Immutable },
                new("type", "Always User.") { CanonicalValues = ["User"], Mutability = Mutability.Immutable })
                with { IsMultiValued = true },
        ]);
}
