using Relate.Blobs;
using Relate.Model;
using Relate.Users;

namespace Relate.Migrations;

/// <summary>
/// The users, keys and blobs that migrated records may name. Steps cannot wait for storage, so each kind is read ahead, and only
/// if a step or the new schema has a use for it.
/// </summary>
/// <param name="scan">Reads all the records of an object.</param>
internal sealed class NamedThings(Func<string, IAsyncEnumerable<StoredRecord>> scan)
{
    private readonly HashSet<string> callers = [];

    /// <summary>By the comparable form of an address: the id of its user, or null if several have it.</summary>
    private readonly Dictionary<Value, string?> addresses = [];
    private readonly Dictionary<string, BlobInfo> blobs = [];

    public bool NeedsUsers { get; set; }

    public bool NeedsBlobs { get; set; }

    public async Task ReadAsync()
    {
        if (NeedsUsers)
        {
            await foreach (var caller in scan(User.Schema.Name).Concat(scan(ApiKey.Schema.Name)).ConfigureAwait(false))
            {
                callers.Add(caller.Id);

                // Anyone can sign up with an address that is not theirs, so only a verified one stands for its user.
                if (new User(caller) is { IsEmailVerified: true } && caller.Comparable(User.EmailField) is var address)
                {
                    addresses[address] = addresses.ContainsKey(address) ? null : caller.Id;
                }
            }
        }

        if (NeedsBlobs)
        {
            await foreach (var blob in scan(StoredBlob.Schema.Name).ConfigureAwait(false))
            {
                blobs[blob.Id] = new StoredBlob(blob).Info;
            }
        }
    }

    /// <summary>The id of the one user who has verified this address, or null.</summary>
    public string? UserAt(string address) => addresses.GetValueOrDefault(EmailType.Instance.Comparable(address));

    /// <summary>
    /// The first of the ids that names nobody, or the missing value. The ids that the server put in an <c>ownedBy</c> attribute
    /// are not checked, since they stay when their user is deleted.
    /// </summary>
    public Value StrangerAmong(IEnumerable<Value> ids, ObjectSchema schema, Field attribute) =>
        attribute == schema.OwnedBy ? Value.Missing : ids.FirstOrDefault(id => !IsCaller(id.Text));

    public bool IsCaller(string id) => callers.Contains(id);

    /// <summary>The file with the size and content type of its blob, or null if there is no such blob.</summary>
    public NamedFile? Complete(NamedFile file) => blobs.GetValueOrDefault(file.Hash) is { } blob
        ? file with { Size = blob.Size, ContentType = blob.ContentType }
        : null;
}
