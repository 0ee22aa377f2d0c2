using System.Security.Cryptography;
using System.Text;
using Relate.Access;
using Relate.Engine;
using Relate.Indexes;
using Relate.Queries;
using Relate.Schema;
using Relate.Storage;

namespace Relate.Records;

/// <summary>
/// The replies to writes that carried an idempotency key. Each is stored in its write's own commit, so a key is remembered
/// exactly if its write happened.
/// </summary>
internal static class IdempotentReplies
{
    public static readonly TimeSpan Lifetime = TimeSpan.FromHours(24);

    /// <summary>Escaping can double JSON that is held as text, and a part must still fit a row.</summary>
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

    /// <summary>
    /// Gives the reply that this caller's key got before, or runs <paramref name="write"/> and keeps its reply.
    /// </summary>
    /// <param name="work">The write's transaction.</param>
    /// <param name="key">The caller's key.</param>
    /// <param name="requestHash">Tells the request from any other.</param>
    /// <param name="write">Does the work and returns the reply as UTF-8 text.</param>
    public static async ValueTask<(byte[] Reply, bool IsReplay)> RunOnceAsync(
        UnitOfWork work, string key, string requestHash, Func<ValueTask<byte[]>> write)
    {
        var id = Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes($"{work.Access.Policy.CallerId}\n{key}")));
        if (await work.Rows.FindAsync(Schema, id).ConfigureAwait(false) is { } first)
        {
            if (first.CreatedAt + Lifetime > work.Now)
            {
                RequireReplayable(work, first, requestHash);
                return (await JoinAsync(work, first).ConfigureAwait(false), true);
            }

            await DeleteAsync(work, first).ConfigureAwait(false);
        }

        var reply = await write().ConfigureAwait(false);
        await work.SettleAsync().ConfigureAwait(false);
        var parts = Utf8Chunks.Split(reply, PartBytes).ToList();
        for (var number = 0; number < parts.Count; number++)
        {
            var draft =
                new RecordDraft(Schema, IdOf(id, number), isIdFresh: true) { [Text] = Encoding.UTF8.GetString(parts[number]) };
            if (number == 0)
            {
                draft.With(Request, requestHash).With(Parts, parts.Count).With(Stamp, StampOf(work));
            }

            await work.Rows.PutAsync(draft).ConfigureAwait(false);
        }

        return (reply, false);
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
        var page = await work.Rows.PageAsync(expired).ConfigureAwait(false);

        // A first part sorts before its others, which go with it.
        foreach (var first in page.Records.Where(part => !part[Parts].IsMissing))
        {
            await DeleteAsync(work, first).ConfigureAwait(false);
        }

        return page.NextCursor is not null;
    }

    /// <summary>A reply may hold what its caller has since lost the right to see. An admin has lost none.</summary>
    private static void RequireReplayable(UnitOfWork work, StoredRecord first, string requestHash)
    {
        if (first[Request] != requestHash)
        {
            throw new IdempotencyKeyReusedException(
                "This Idempotency-Key was used for a different request. Use a new key for each write.");
        }

        if (StampOf(work) is { } stamp && first[Stamp] != stamp)
        {
            throw new ForbiddenException("This write was made, but your access has changed since, so its reply is not repeated.");
        }
    }

    private static string? StampOf(UnitOfWork work) => work.Access.Policy.IsAdmin ? null : work.Access.StampOf(work.Schema);

    private static string IdOf(string id, int number) => number == 0 ? id : $"{id}.{number}";

    private static async ValueTask<StoredRecord[]> PartsAsync(UnitOfWork work, StoredRecord first)
    {
        var ids = Enumerable.Range(1, (int)first[Parts].Int64 - 1).Select(number => IdOf(first.Id, number)).ToList();
        var others = await ids.ReadEachAsync(id => work.Rows.FindAsync(Schema, id)).ConfigureAwait(false);
        return [first, .. others.OfType<StoredRecord>()];
    }

    private static async ValueTask<byte[]> JoinAsync(UnitOfWork work, StoredRecord first) =>
        Encoding.UTF8.GetBytes(
            string.Concat((await PartsAsync(work, first).ConfigureAwait(false)).Select(part => part[Text].Text)));

    private static async ValueTask DeleteAsync(UnitOfWork work, StoredRecord first)
    {
        foreach (var part in await PartsAsync(work, first).ConfigureAwait(false))
        {
            await work.Rows.DeleteAsync(Schema, part).ConfigureAwait(false);
        }
    }
}
