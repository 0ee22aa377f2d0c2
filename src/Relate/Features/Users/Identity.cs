using System.Security.Cryptography;
using System.Text;
using Relate.Model;

namespace Relate.Users;

/// <summary>A person's account with a sign-in provider. It is linked to at most one user of a workspace.</summary>
/// <param name="Provider">Such as <see cref="Entra"/>.</param>
/// <param name="Subject">Never changes and is never reused, so an email address from a token will not do.</param>
internal sealed record Identity(string Provider, string Subject)
{
    /// <summary>Its subject is the object id, in lower case.</summary>
    public const string Entra = "entra";

    public static readonly Field ProviderField = new("provider", TextType.Instance);
    public static readonly Field SubjectField = new("subject", TextType.Instance);
    public static readonly Field UserField = new("user", new RefType(User.Schema.Name, OnDelete.Cascade, validates: true));

    public static ObjectSchema Schema { get; } = new("_identity", [ProviderField, SubjectField, UserField])
    {
        Indexes = [IndexDefinition.ForRef(UserField)],
    };

    /// <summary>The id of its record, so that a sign-in is a read by key.</summary>
    public string RecordId => Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes($"{Provider}\n{Subject}")));

    public static Identity OfEntra(Guid objectId) => new(Entra, objectId.ToString());

    /// <summary>A placeholder on a user that a directory (SCIM) made, by which their first sign-in finds them.</summary>
    public static Identity Awaiting(string userName) => new("directory", LetterCase.Fold(userName));
}
