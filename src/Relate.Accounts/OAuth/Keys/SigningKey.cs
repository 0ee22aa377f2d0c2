using Relate.Model;

namespace Relate.Accounts;

/// <summary>
/// One generation of the server's keys, kept in the default workspace: an RSA key that signs tokens, and an AES key that
/// encrypts codes and refresh tokens. Only the public half can be read without what <see cref="KeySeal"/> seals with.
/// </summary>
internal readonly record struct SigningKey(StoredRecord Record)
{
    public const string IdPrefix = "sig";

    /// <summary>Orders the generations without a clock.</summary>
    public static readonly Field NumberField = new("number", NumberType.Instance);

    /// <summary>True for a key made with <c>--open</c>. It is stored unencrypted, so only open servers trust it.</summary>
    public static readonly Field DevelopmentField = new("development", BooleanType.Instance);
    public static readonly Field PublicField = new("public", TextType.Instance);
    public static readonly Field ProtectorField = new("protector", TextType.Instance);
    public static readonly Field PayloadField = new("payload", TextType.Instance);

    public static ObjectSchema Schema { get; } =
        new("_signingKey", [NumberField, DevelopmentField, PublicField, ProtectorField, PayloadField])
        {
            IsBookkeeping = true,
            IdPrefix = IdPrefix,
        };

    public string Id => Record.Id;

    public long Number => Record[NumberField].Int64;

    /// <summary>As an X.509 SubjectPublicKeyInfo.</summary>
    public byte[] PublicKey => Convert.FromBase64String(Record[PublicField].Text);

    public SealedSecret Sealed => new(Record[ProtectorField].Text, Record[PayloadField].Text);
}
