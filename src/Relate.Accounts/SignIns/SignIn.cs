using Relate.Model;
using Relate.Users;

namespace Relate.Accounts;

/// <summary>
/// One log-in or OAuth grant. Every token names its sign-in, and holds only for as long as this record is there.
/// </summary>
internal readonly record struct SignIn(StoredRecord Record)
{
    /// <summary>
    /// Not a ref, because a cascade could exceed one transaction. A deleted user's sign-ins stop working anyway.
    /// </summary>
    public static readonly Field UserField = new("user", TextType.Instance);
    public static readonly Field GenerationField = new("generation", NumberType.Instance);

    /// <summary>The hash of the one secret that can renew it.</summary>
    public static readonly Field RenewalField = new("renewal", TextType.Instance);
    public static readonly Field AccessField = new("access", TextType.Instance);

    /// <summary>The previous access token's hash. Requests that were under way during a refresh still send that token.</summary>
    public static readonly Field FormerAccessField = new("formerAccess", TextType.Instance);

    public static ObjectSchema Schema { get; } =
        new("_signIn", [UserField, GenerationField, RenewalField, AccessField, FormerAccessField, Expiry.At])
        {
            IsBookkeeping = true,
            Indexes = [Expiry.Index],
        };

    public string UserId => Record[UserField].Text;

    /// <summary>False once it has expired, or a ban, a new password or a sign-out has ended all the user's sign-ins.</summary>
    public bool HoldsFor(User user, DateTimeOffset now) =>
        Record[GenerationField].Int64 == user.Generation && Record[Expiry.At].Date > now;

    public bool Issued(string accessToken) =>
        Secrets.Matches(accessToken, Record[AccessField].Text) || Secrets.Matches(accessToken, Record[FormerAccessField].Text);
}
