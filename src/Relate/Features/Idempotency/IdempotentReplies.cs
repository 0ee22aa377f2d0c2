using System.Text;
using Relate.Engine;
using Relate.Model;
using Relate.Storage;

namespace Relate.Idempotency;

/// <summary>
/// The replies to writes that carried an idempotency key. A built-in route keeps its reply in its write's own commit, so a key
/// is remembered exactly if its write happened.
/// </summary>
internal static class IdempotentReplies
{
    public static readonly TimeSpan Lifetime = TimeSpan.FromHours(24);

    /// <summary>A long reply is stored in parts of this size. Escaping can double one, and it must still fit a row.</summary>
    private const int PartBytes = 96 * 1024;
    private const int ExpiredAtOnce = 32;

    private static readonly Field Request = new("request", TextType.Instance);
    private static readonly Field Parts = new("parts", NumberType.Instance);
    private static readonly Field Stamp = new("stamp", TextType.Instance);
    private static readonly Field Text = new("text", TextType.Instance);

    public static ObjectSchema Schema { get; } = new("_reply", [Request, Parts, Stamp, Text])
    {
        IsBookkeeping = true,
        Indexes = [IndexDefinition.OldestFirst],
    };

    /// <summary>Gives the reply that the caller's key got before, or runs <paramref name="write"/> and keeps its reply.</summary>
    /// <param name="work">The write's transaction.</param>
    /// <param name="key">The caller's key.</param>
    /// <param name="requestHash">Tells the request from any other.</param>
    /// <param name="write">Does the work and returns the reply as UTF-8 text.</param>
    public static async ValueTask<(KeptReply Reply, bool IsReplay)> RunOnceAsync(
        UnitOfWork work, string key, string requestHash, Func<ValueTask<byte[]>> write)
    {
        var replyKey = ReplyKey.Of(work.Access, work.Schema, key, requestHash);
        if (await FindAsync(work, replyKey).ConfigureAwait(false) is { } kept)
        {
            kept.RequireSameRequest();
            return (kept, true);
        }

        var reply = await write().ConfigureAwait(false);
        await work.SettleAsync().ConfigureAwait(false);
        await KeepAsync(work.SystemRecords, replyKey, reply).ConfigureAwait(false);
        return (new KeptReply(reply, work.Now, IsForThisRequest: true, MayBeShown: true), false);
    }

    /// <returns>Null if the key has not been used, or has expired.</returns>
    public static async ValueTask<KeptReply?> FindAsync(UnitOfWork work, ReplyKey key) =>
        await work.SystemRecords.FindAsync(Schema, key.Id).ConfigureAwait(false) is { } first
        && first.CreatedAt + Lifetime > work.Now
            ? new KeptReply(
                await JoinAsync(work.SystemRecords, first).ConfigureAwait(false),
                first.CreatedAt,
                IsForThisRequest: first[Request] == key.RequestHash,
                MayBeShown: key.Stamp is null || first[Stamp] == key.Stamp)
            : null;

    /// <summary>Stores a reply, which is UTF-8 text, in place of whatever the key held.</summary>
    public static async ValueTask KeepAsync(SystemRecords records, ReplyKey key, byte[] reply)
    {
        await ForgetAsync(records, key).ConfigureAwait(false);
        var parts = Utf8Chunks.Split(reply, PartBytes).ToList();
        for (var number = 0; number < parts.Count; number++)
        {
            var draft = new RecordDraft(Schema, IdOf(key.Id, number), isIdFresh: true);
            if (number == 0)
            {
                draft.With(Request, key.RequestHash).With(Parts, parts.Count).With(Stamp, key.Stamp);
            }

            await records.PutAsync(draft.With(Text, Encoding.UTF8.GetString(parts[number]))).ConfigureAwait(false);
        }
    }

    public static async ValueTask ForgetAsync(SystemRecords records, ReplyKey key)
    {
        if (await records.FindAsync(Schema, key.Id).ConfigureAwait(false) is { } first)
        {
            await DeleteAsync(records, first).ConfigureAwait(false);
        }
    }

    /// <summary>Deletes some of the replies that have outlived their keys.</summary>
    /// <returns>True if there may be more.</returns>
    public static async ValueTask<bool> DeleteExpiredAsync(UnitOfWork work)
    {
        var expired = new Query(Schema, Filter.Compare(Field.CreatedAt, Comparator.AtMost, work.Now - Lifetime))
        {
            Order = Ordering.OldestFirst,
            Limit = ExpiredAtOnce,
        };
        var page = await work.SystemRecords.PageAsync(expired).ConfigureAwait(false);

        // A first part sorts before its others, which go with it.
        foreach (var first in page.Records.Where(part => !part[Parts].IsMissing))
        {
            await DeleteAsync(work.SystemRecords, first).ConfigureAwait(false);
        }

        return page.NextCursor is not null;
    }

    private static string IdOf(string id, int number) => number == 0 ? id : $"{id}.{number}";

    private static async ValueTask<StoredRecord[]> PartsAsync(SystemRecords records, StoredRecord first)
    {
        var ids = Enumerable.Range(1, (int)first[Parts].Int64 - 1).Select(number => IdOf(first.Id, number)).ToList();
        var others = await ids.ReadEachAsync(id => records.FindAsync(Schema, id)).ConfigureAwait(false);
        return [first, .. others.OfType<StoredRecord>()];
    }

    private static async ValueTask<byte[]> JoinAsync(SystemRecords records, StoredRecord first) =>
        Encoding.UTF8.GetBytes(
            string.Concat((await PartsAsync(records, first).ConfigureAwait(false)).Select(part => part[Text].Text)));

    private static async ValueTask DeleteAsync(SystemRecords records, StoredRecord first)
    {
        foreach (var part in await PartsAsync(records, first).ConfigureAwait(false))
        {
            await records.DeleteAsync(Schema, part).ConfigureAwait(false);
        }
    }
}
