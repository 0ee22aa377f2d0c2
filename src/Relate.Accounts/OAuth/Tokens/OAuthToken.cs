using Relate.Model;

namespace Relate.Accounts;

/// <summary>
/// OpenIddict's entry for a code or a token: its state, and never the token itself. All are kept in the default workspace,
/// since the code that a user types for a device cannot name another.
/// </summary>
internal sealed class OAuthToken(RecordDraft draft)
{
    public static readonly Field Client = new("client", TextType.Instance);

    /// <summary>What OpenIddict calls the authorization: the <see cref="PlacedId"/> of a sign-in.</summary>
    public static readonly Field SignIn = new("signIn", TextType.Instance);
    public static readonly Field Subject = new("subject", TextType.Instance);
    public static readonly Field Type = new("type", TextType.Instance);
    public static readonly Field Status = new("status", TextType.Instance);

    /// <summary>
    /// Device-flow codes are too short to carry content, so their hash is stored here and the content in Payload.
    /// </summary>
    public static readonly Field Reference = new("reference", TextType.Instance);
    public static readonly Field Payload = new("payload", TextType.Instance);
    public static readonly Field IssuedAt = new("issuedAt", DateType.Instance);
    public static readonly Field RedeemedAt = new("redeemedAt", DateType.Instance);

    public static ObjectSchema Schema { get; } =
        new("_oauthToken", [Client, SignIn, Subject, Type, Status, Reference, Payload, IssuedAt, RedeemedAt, Expiry.At])
        {
            IsBookkeeping = true,
            Indexes = [Expiry.Index, IndexDefinition.Sparse(new IndexColumn(Reference))],
        };

    /// <summary>What is stored, with the changes since.</summary>
    public RecordDraft Draft { get; set; } = draft;

    public static OAuthToken Of(StoredRecord record) => new(new RecordDraft(Schema, record));
}
