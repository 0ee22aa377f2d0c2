using Relate.Engine;
using Relate.Model;

namespace Relate.Users;

/// <summary>Keeps an email address, in any letter case, to one user of a workspace.</summary>
/// <remarks>
/// A writer reads the sorted index of addresses in its own transaction, so of two that race for an address, the second runs
/// again and finds the first. A unique index would not do: version 0.1 lets users share an address, so a store may hold such
/// a pair, and an instance of that version would not keep the index.
/// </remarks>
internal readonly struct UserAddresses(SystemRecords records)
{
    private const int UsersAtOnce = 500;

    /// <summary>The users who have the address, oldest first.</summary>
    public ValueTask<List<User>> HoldersAsync(string email) => records
        .MatchAsync(User.Schema, Filter.Equal(User.EmailField, email))
        .OrderBy(record => record.CreatedAt)
        .Select(record => new User(record))
        .ToListAsync();

    /// <summary>Checks a change that gives a user an address, or marks theirs as verified. Other changes pass.</summary>
    /// <exception cref="DuplicateRecordException">Another user has the address.</exception>
    public async ValueTask RequireUniqueAsync(RecordDraft draft)
    {
        if (draft[User.EmailField].Text is not { } email || !IsNewOrNewlyVerified(draft, email))
        {
            return;
        }

        if ((await HoldersAsync(email).ConfigureAwait(false)).Where(holder => holder.Id != draft.Id).ToList() is [var other, ..])
        {
            throw new DuplicateRecordException(
                $"The user {other.Id} has the address {Quote.Text(email)}. Use that user, or change their address first.",
                User.EmailField.Name);
        }
    }

    /// <summary>
    /// Whether someone who has proved that an address is theirs may have it. They may take it from one user whose address
    /// is unverified, or anyone could block a sign-up by naming the address in a token. A banned user keeps theirs.
    /// </summary>
    public static bool YieldToOwner(List<User> holders) => holders is [] or [{ IsEmailVerified: false, IsBanned: false }];

    /// <summary>Describes each address that several users have, reading the users in the order of their addresses.</summary>
    public async IAsyncEnumerable<string> DescribeSharedAsync(RelateLimits limits)
    {
        var query = new Query(User.Schema, Filter.All)
        {
            Order = new Ordering(new IndexColumn(User.EmailField)),
            Limit = Math.Clamp(limits.MaxScannedRows / 2, 1, UsersAtOnce),
        };
        User? previous = null;
        do
        {
            var page = await records.PageAsync(query).ConfigureAwait(false);
            foreach (var user in page.Records.Select(record => new User(record)))
            {
                if (previous is { Email: { } email } other && AreSame(email, user.Email))
                {
                    yield return $"The users {other.Id} and {user.Id} both have the address {LetterCase.Fold(email)}, so no "
                        + "link is mailed to it. Change the address of one with PATCH /admin/users/:id, or delete one.";
                }

                previous = user;
            }

            query = query with { Cursor = page.NextCursor };
        }
        while (query.Cursor is not null);
    }

    public static bool AreSame(string? one, string? other) => LetterCase.Fold(one ?? "") == LetterCase.Fold(other ?? "");

    private static bool IsNewOrNewlyVerified(RecordDraft draft, string email) =>
        draft.Before is not { } before
        || !AreSame(email, before[User.EmailField].Text)
        || (draft[User.EmailVerifiedField] == true && !new User(before).IsEmailVerified);
}
