using System.Text.Json;
using Relate.Model;

namespace Relate.Users;

/// <summary>A stored API key. It is a caller in its own right, with its own roles, in one workspace.</summary>
internal readonly record struct ApiKey(StoredRecord Record)
{
    public const string Active = "active";
    public const string Expired = "expired";
    public const string Revoked = "revoked";

    public static readonly Field NameField = new("name", TextType.Instance);
    public static readonly Field HashField = new("hash", TextType.Instance);
    public static readonly Field RolesField = new("roles", TextType.Instance);
    public static readonly Field ExpiresAtField = new("expiresAt", DateType.Instance);
    public static readonly Field RevokedAtField = new("revokedAt", DateType.Instance);

    public static ObjectSchema Schema { get; } = new("_key", [NameField, HashField, RolesField, ExpiresAtField, RevokedAtField])
    {
        IsBookkeeping = true,
        Indexes = [IndexDefinition.NewestFirst],
    };

    public string Id => Record.Id;

    public string? Name => Record[NameField].Text;

    public string Hash => Record[HashField].Text;

    public IReadOnlyList<string> Roles => RoleNames.Split(Record[RolesField]);

    public Principal Principal => new(Id, "key") { Name = Name };

    public string StatusAt(DateTimeOffset now) =>
        !Record[RevokedAtField].IsMissing ? Revoked
        : Record[ExpiresAtField] is { IsMissing: false } expiry && expiry.Date <= now ? Expired
        : Active;

    /// <summary>Writes all but the hash, as properties.</summary>
    public void WriteFields(Utf8JsonWriter writer, DateTimeOffset now)
    {
        Record.WriteFields(writer, Field.Id, NameField);
        writer.WriteTexts("roles", Roles);
        writer.WriteString("status", StatusAt(now));
        Record.WriteFields(writer, ExpiresAtField, RevokedAtField, Field.CreatedAt);
    }
}
