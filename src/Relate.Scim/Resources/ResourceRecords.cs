using System.Text.Json.Nodes;
using Relate.Model;
using Relate.Users;

namespace Relate.Scim;

/// <summary>How users and groups are stored: what the directory sent, beside the values that they are looked up by.</summary>
internal static class ResourceRecords
{
    /// <summary>A user's userName or a group's displayName, as <see cref="UniqueNames"/> compares it.</summary>
    public static readonly Field NameKey = new("nameKey", TextType.Instance);
    public static readonly Field ExternalId = new("externalId", TextType.Instance);
    public static readonly Field Attributes = new("attributes", JsonType.Instance);

    /// <summary>Repeats the record's own id, so that deleting the user deletes this too.</summary>
    public static readonly Field Owner = new("user", new RefType(User.Schema.Name, OnDelete.Cascade, validates: false));

    /// <summary>The roles that a group gives.</summary>
    public static readonly Field Roles = new("roles", TextType.Instance);

    private static readonly IndexDefinition[] LookUps =
        [IndexDefinition.OldestFirst, IndexDefinition.Unique(NameKey), IndexDefinition.Sparse(new IndexColumn(ExternalId))];

    public static ObjectSchema Users { get; } = new("_scimUser", [NameKey, ExternalId, Owner, Attributes])
    {
        Indexes = [.. LookUps, IndexDefinition.ForRef(Owner)],
    };

    public static ObjectSchema Groups { get; } = new("_scimGroup", [NameKey, ExternalId, Roles, Attributes])
    {
        IdPrefix = "grp",
        Indexes = LookUps,
    };

    public static JsonObject AttributesOf(StoredRecord record) => JsonNode.Parse(record[Attributes].Text)!.AsObject();
}
