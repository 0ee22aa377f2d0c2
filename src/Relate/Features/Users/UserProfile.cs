using Relate.Model;

namespace Relate.Users;

/// <summary>What is known about a user, apart from their access.</summary>
internal sealed record UserProfile(string? Name, string? Email)
{
    public bool IsEmailVerified { get; init; }

    /// <summary>A JSON object of texts that row filters can name. Only an admin may set them.</summary>
    public Value Attributes { get; init; }

    public static UserProfile Of(User user) => new(user.Name, user.Email)
    {
        IsEmailVerified = user.IsEmailVerified,
        Attributes = user.Record[User.AttributesField],
    };

    public RecordDraft Onto(RecordDraft draft) => draft
        .With(User.NameField, Name)
        .With(User.EmailField, Email)
        .With(User.EmailVerifiedField, Email is null ? Value.Missing : IsEmailVerified)
        .With(User.AttributesField, Attributes);
}
