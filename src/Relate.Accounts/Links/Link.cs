using Relate.Model;

namespace Relate.Accounts;

/// <summary>What a link's token may be used for. A token for a password reset cannot log in, for example.</summary>
internal static class LinkPurpose
{
    public const string Verify = "verify";
    public const string Reset = "reset";
    public const string LogIn = "logIn";

    /// <summary>The purpose of the ticket which tells one OAuth request's consent page that the password was right.</summary>
    public static string Consent(string request) => $"consent {Secrets.Hash(request)}";
}

/// <summary>A token that expires and works once. Its record's id is its hash.</summary>
internal readonly record struct Link(StoredRecord Record)
{
    public static readonly Field PurposeField = new("purpose", TextType.Instance);
    public static readonly Field EmailField = new("email", TextType.Instance);
    public static readonly Field UserField = new("user", TextType.Instance);
    public static readonly Field GenerationField = new("generation", NumberType.Instance);
    public static readonly Field NameField = new("name", TextType.Instance);
    public static readonly Field PasswordHashField = new("passwordHash", TextType.Instance);

    public static ObjectSchema Schema { get; } =
        new("_link", [PurposeField, EmailField, UserField, GenerationField, NameField, PasswordHashField, Expiry.At])
        {
            IsBookkeeping = true,
            Indexes = [Expiry.Index],
        };

    public string Email => Record[EmailField].Text;

    public string? Name => Record[NameField].Text;

    public string? PasswordHash => Record[PasswordHashField].Text;
}
