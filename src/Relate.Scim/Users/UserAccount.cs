using System.Text.Json.Nodes;
using Relate.Engine;
using Relate.Model;
using Relate.Users;

namespace Relate.Scim;

/// <summary>Keeps the workspace's own user, and the ways in which they are known at sign-in, in step with a SCIM user.</summary>
/// <param name="work">The transaction.</param>
/// <param name="attributes">What the directory now says of them.</param>
internal sealed class UserAccount(UnitOfWork work, JsonObject attributes)
{
    private readonly UserStore users = new(work);

    private string UserName => (string)attributes["userName"]!;

    private Identity? Entra => Guid.TryParseExact((string?)attributes[CommonAttributes.ExternalId], "D", out var objectId)
        ? Identity.OfEntra(objectId)
        : null;

    /// <param name="before">Null if the directory is creating them. They may have signed in with Entra already.</param>
    public async ValueTask<User> SaveAsync(StoredRecord? before)
    {
        var known = before is null ? await FindUnprovisionedAsync() : await users.GetAsync(before.Id);
        var isGuarded = known is { } held && !work.Access.Policy.IsAdmin && await LastAdmin.IsAmongAsync(work, held.Roles);
        var user = known is { } existing
            ? await users.UpdateAsync(existing, ProfileOver(UserProfile.Of(existing), isGuarded || await IsLostAsync(before)))
            : await users.CreateAsync(ProfileOver(new UserProfile(null, null), keepsEmail: false));

        var identities = known is null ? [] : await users.IdentitiesAsync(user);
        var isFound = identities.Exists(identity => identity.Provider == Identity.Entra);
        var name = Identity.Awaiting(UserName);
        var newEntra = Entra is { } entra && !identities.Contains(entra) ? entra : null;
        if (isGuarded && (newEntra is not null || !(isFound || identities.Contains(name))))
        {
            throw new ForbiddenException("This would change who signs in as an admin, which only an admin may do.");
        }

        await ReplaceAsync(user, identities, name);

        // If the directory sends no Entra object id, the user keeps the old one. Otherwise they could sign up again to escape a
        // ban.
        if (newEntra is not null)
        {
            await ReplaceAsync(user, identities, newEntra);
            await AuditTrail.AddAsync(work, "user.identityChanged", user.Id);
        }

        return user;
    }

    private async ValueTask<User?> FindUnprovisionedAsync() =>
        Entra is not { } identity || await users.FindAsync(identity) is not { } user ? null
        : await work.SystemRecords.FindAsync(ResourceRecords.Users, user.Id) is null ? user
        : throw new DuplicateRecordException($"The User {user.Id} already has the Entra object id {identity.Subject}.");

    /// <summary>
    /// True if the directory still sends an address that another user has since verified as theirs. The address is then ignored,
    /// because refusing it would block every later change to this user, even a deactivation.
    /// </summary>
    private async ValueTask<bool> IsLostAsync(StoredRecord? before) =>
        before is not null
        && AddressIn(attributes) is { } email
        && UserAddresses.AreSame(email, AddressIn(ResourceRecords.AttributesOf(before)))
        && (await new UserAddresses(work.SystemRecords).HoldersAsync(email)).Exists(holder => holder.Id != before.Id);

    private async ValueTask ReplaceAsync(User user, List<Identity> held, Identity current)
    {
        foreach (var old in held.Where(identity => identity.Provider == current.Provider && identity != current))
        {
            await users.UnlinkAsync(old);
        }

        await users.LinkAsync(user, current);
    }

    /// <summary>Applies the directory's name and address. A new address is unverified until its owner proves it.</summary>
    private UserProfile ProfileOver(UserProfile profile, bool keepsEmail)
    {
        var fullName = string.Join(' ', TextsAt("name.givenName").Concat(TextsAt("name.familyName")));
        string[] names = [.. TextsAt("displayName"), .. TextsAt("name.formatted"), fullName, UserName];
        var email = AddressIn(attributes);
        var named = profile with { Name = names.First(name => !string.IsNullOrWhiteSpace(name)) };
        return keepsEmail || UserAddresses.AreSame(email, profile.Email)
            ? named
            : named with { Email = email, IsEmailVerified = false };
    }

    private IEnumerable<string> TextsAt(string path) => TextsAt(attributes, path);

    private static IEnumerable<string> TextsAt(JsonObject user, string path) =>
        AttributePath.Find(UserAttributes.Resource, path)!.ValuesIn(user).Select(node => node.GetValue<string>());

    /// <summary>The primary email address, or else the first, or else the userName if that is an address.</summary>
    private static string? AddressIn(JsonObject user) => TextsAt(user, "emails.value")
        .Concat(TextsAt(user, "userName"))
        .FirstOrDefault(address => EmailType.Instance.Allows(address));
}
