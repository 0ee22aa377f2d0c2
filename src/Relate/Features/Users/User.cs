using System.Text.Json;
using Relate.Model;

namespace Relate.Users;

/// <summary>A person or an application that can sign in to one workspace. <see cref="UserStore"/> changes them.</summary>
internal readonly record struct User(StoredRecord Record)
{
    public const string Active = "active";
    public const string Banned = "banned";
    public const string Person = "user";
    public const string Application = "application";

    public static readonly Field KindField = new("kind", TextType.Instance);
    public static readonly Field NameField = new("name", TextType.Instance);
    public static readonly Field EmailField = new("email", EmailType.Instance);
    public static readonly Field EmailVerifiedField = new("emailVerified", BooleanType.Instance);
    public static readonly Field AttributesField = new("attributes", JsonType.Instance);
    public static readonly Field StatusField = new("status", TextType.Instance);

    /// <summary>True if a directory (SCIM) banned the user and no admin did. Only such a ban may the directory lift.</summary>
    public static readonly Field DeactivatedField = new("deactivated", BooleanType.Instance);

    public static readonly Field RolesField = new("roles", TextType.Instance);
    public static readonly Field GroupRolesField = new("groupRoles", TextType.Instance);

    /// <summary>The two kinds of role together, so that one index finds a role's holders.</summary>
    public static readonly Field RoleSetField = new("roleSet", TextType.Instance);
    public static readonly Field SignedOutAtField = new("signedOutAt", DateType.Instance);
    public static readonly Field GenerationField = new("generation", NumberType.Instance);

    public static ObjectSchema Schema { get; } = new(
        "_user",
        [
            KindField, NameField, EmailField, EmailVerifiedField, AttributesField, StatusField, RolesField, GroupRolesField,
            RoleSetField, SignedOutAtField, GenerationField, DeactivatedField,
        ])
    {
        IdPrefix = "usr",
        Indexes =
        [
            .. IndexDefinition.CreationOrder,
            IndexDefinition.Sorted(new IndexColumn(EmailField)),
            IndexDefinition.Sorted(new IndexColumn(RoleSetField)),
        ],
    };

    public string Id => Record.Id;

    public string Kind => Record[KindField].Text;

    public string? Name => Record[NameField].Text;

    public string? Email => Record[EmailField].Text;

    /// <summary>Only an address that is known to be theirs may stand for <c>$caller.email</c>.</summary>
    public bool IsEmailVerified => Record[EmailVerifiedField] == true;

    public bool IsBanned => Record[StatusField] == Banned;

    public bool IsDeactivated => Record[DeactivatedField] == true;

    /// <summary>Those given to the user in person.</summary>
    public IReadOnlyList<string> Roles => RoleNames.Split(Record[RolesField]);

    /// <summary>Those that come with the groups that they are in.</summary>
    public IReadOnlyList<string> GroupRoles => RoleNames.Split(Record[GroupRolesField]);

    public IReadOnlyList<string> AllRoles => RoleNames.Split(Record[RoleSetField]);

    /// <summary>Tokens issued up to this time are refused.</summary>
    public DateTimeOffset? SignedOutAt => Record[SignedOutAtField] is { IsMissing: false } at ? at.Date : null;

    /// <summary>
    /// Rises when all the user's sign-ins are ended. A sign-in with a lower number is refused, whatever the clock.
    /// </summary>
    public long Generation => Record[GenerationField] is { IsMissing: false } number ? number.Int64 : 0;

    public string? Attribute(string name) =>
        Record[AttributesField].ToElement().Optional(name) is { ValueKind: JsonValueKind.String } text ? text.GetString() : null;

    public void WriteTo(Utf8JsonWriter writer)
    {
        writer.WriteStartObject();
        Record.WriteFields(writer, Field.Id, KindField, NameField, EmailField, EmailVerifiedField, AttributesField, StatusField);
        writer.WriteTexts("roles", Roles);
        writer.WriteTexts("groupRoles", GroupRoles);
        Record.WriteFields(writer, Field.CreatedAt, Field.UpdatedAt);
        writer.WriteEndObject();
    }
}
