using static Relate.Scim.AttributeDefinition;

namespace Relate.Scim;

/// <summary>The User schema and its enterprise extension (RFC 7643 sections 4.1 and 4.3).</summary>
internal static class UserAttributes
{
    public const string Active = "active";
    public const string Groups = "groups";

    private static readonly AttributeDefinition IsPrimary =
        new(AttributeValues.Primary, "True for the one value to prefer.", AttributeKind.Boolean);

    private static readonly AttributeDefinition Enterprise = Complex(
        Urns.EnterpriseUser,
        "A user's place in an organization.",
        new("employeeNumber", "The number that the employer gave them."),
        new("costCenter", "Their cost center."),
        new("organization", "Their organization."),
        new("division", "Their division."),
        new("department", "Their department."),
        Complex(
            "manager",
            "Whom they report to.",
            new("value", "The manager's id."),
            Reference("$ref", "The manager's URL.", "User"),
            new("displayName", "The manager's name.") { Mutability = Mutability.ReadOnly }));

    public static AttributeDefinition Resource { get; } = Complex(
        Urns.User,
        "Someone who can sign in.",
        [
            .. CommonAttributes.All,
            new("userName", "The name that they sign in with.") { IsRequired = true, IsUnique = true },
            Complex(
                "name",
                "The parts of their name.",
                new("formatted", "The whole name."),
                new("familyName", "The family name."),
                new("givenName", "The given name."),
                new("middleName", "Any middle names."),
                new("honorificPrefix", "What goes before the name."),
                new("honorificSuffix", "What goes after the name.")),
            new("displayName", "The name to show."),
            new("nickName", "What they are called informally."),
            Reference("profileUrl", "A page about them.", "external"),
            new("title", "Their job title."),
            new("userType", "How they relate to the organization."),
            new("preferredLanguage", "The languages that they read."),
            new("locale", "How to format dates and numbers for them."),
            new("timezone", "Their IANA time zone."),
            new(Active, "False while they are locked out.", AttributeKind.Boolean),
            new("password", "Accepted, and never stored.") { Mutability = Mutability.WriteOnly },
            Labelled("emails", new("value", "An email address."), "work", "home", "other"),
            Labelled("phoneNumbers", new("value", "A phone number."), "work", "home", "mobile", "fax", "pager", "other"),
            Labelled("ims", new("value", "An address for instant messages.")),
            Labelled("photos", Reference("value", "The URL of a picture.", "external"), "photo", "thumbnail"),
            Complex(
                "addresses",
                "Their postal addresses.",
                new("formatted", "The whole address."),
                new("streetAddress", "The street and number."),
                new("locality", "The town."),
                new("region", "The state or region."),
                new("postalCode", "The postal code."),
                new("country", "The country's code."),
                Label("work", "home", "other"),
                IsPrimary) with { IsMultiValued = true },
            Complex(
                Groups,
                "The groups that they are in.",
                new("value", "The group's id.") { IsCaseExact = true },
                Reference("$ref", "The group's URL.", "Group"),
                new("display", "The group's name."),
                Label("direct")).ReadOnly() with { IsMultiValued = true },
            Labelled("entitlements", new("value", "An entitlement in the directory. It grants nothing here.")),
            Labelled("roles", new("value", "A role in the directory. It grants nothing here.")),
            Labelled("x509Certificates", new("value", "A certificate, in base 64.", AttributeKind.Binary) { IsCaseExact = true }),
            Enterprise,
        ]);

    private static AttributeDefinition Label(params string[] types) =>
        new("type", "What kind of value it is.") { CanonicalValues = types };

    private static AttributeDefinition Labelled(string name, AttributeDefinition value, params string[] types) =>
        Complex(name, $"The user's {name}.", value, new("display", "The value, for people to read."), Label(types), IsPrimary)
            with
        { IsMultiValued = true };
}
