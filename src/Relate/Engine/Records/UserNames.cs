using Relate.Model;

namespace Relate.Engine;

/// <summary>
/// Reads the users and keys that <c>user</c> attributes name. Whoever may see the attribute may see what this gives, so it gives
/// nothing but the id and the name.
/// </summary>
internal static class UserNames
{
    /// <summary>The engine's own objects whose records are callers.</summary>
    public static IReadOnlyList<string> Callers { get; } = ["_user", "_key"];

    /// <returns>A record of <see cref="UserType.Shown"/>, or null if there is no such user or key.</returns>
    public static async ValueTask<StoredRecord?> FindAsync(UnitOfWork work, string id)
    {
        foreach (var name in Callers)
        {
            if (await work.UncheckedRows.FindAsync(new RecordKey(name, id)).ConfigureAwait(false) is { } record)
            {
                return new StoredRecord(record.Keeping(UserType.Shown.Declares).Json, UserType.Shown.Name);
            }
        }

        return null;
    }
}
