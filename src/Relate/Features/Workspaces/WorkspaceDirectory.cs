using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using System.Text.RegularExpressions;
using Relate.Engine;
using Relate.Migrations;
using Relate.Model;
using Relate.Storage;

namespace Relate.Workspaces;

/// <summary>Which workspaces there are. The default one keeps a record of each of the others.</summary>
internal static partial class WorkspaceDirectory
{
    public const string Active = "active";
    public const string Removing = "removing";

    public static readonly Field Status = new("status", TextType.Instance);

    private static readonly ConditionalWeakTable<RelateEngine, ConcurrentDictionary<string, bool>> Found = [];

    public static ObjectSchema Schema { get; } = new("_workspace", [Status])
    {
        IsBookkeeping = true,
        Indexes = [IndexDefinition.OldestFirst],
    };

    public static bool IsName(string name) => Name().IsMatch(name);

    public static string RequireName(string name, string field) => IsName(name)
        ? name
        : throw new RecordValidationException(
            field, $"{Quote.Text(name)} must be 1 to 48 of a-z, 0-9 and -, and not start with -.");

    /// <summary>The workspaces that an instance has found in the directory, as keys. The values mean nothing.</summary>
    public static ConcurrentDictionary<string, bool> FoundBy(RelateEngine engine) => Found.GetOrCreateValue(engine);

    /// <summary>Starts work in a workspace whose name came from outside.</summary>
    /// <remarks>
    /// The directory is read only the first time. After that, a removal is met in the workspace itself, by the head check
    /// that each transaction makes anyway.
    /// </remarks>
    public static async ValueTask<Session> OpenCheckedAsync(
        this RelateEngine engine, Caller caller, string name, CancellationToken cancellationToken)
    {
        if (name != Workspace.DefaultName && !FoundBy(engine).ContainsKey(name))
        {
            var isListed = IsName(name) && await Lookup(engine).ReadAsync(IsListedAsync, cancellationToken).ConfigureAwait(false);
            FoundBy(engine)[name] = isListed ? true : throw caller.StrangerTo(name);
        }

        return engine.Open(caller, name);

        async ValueTask<bool> IsListedAsync(UnitOfWork work) =>
            (await work.SystemRecords.FindAsync(Schema, name).ConfigureAwait(false))?[Status] == Active;
    }

    /// <summary>The names of all workspaces, the default one first, without those that are being removed.</summary>
    public static async ValueTask<IReadOnlyList<string>> ListWorkspacesAsync(
        this RelateEngine engine, CancellationToken cancellationToken)
    {
        var others = await Lookup(engine).ReadAsync(
            work => work.SystemRecords.MatchAsync(Schema, Filter.Equal(Status, Active)).Select(record => record.Id).ToListAsync(),
            cancellationToken).ConfigureAwait(false);
        return [Workspace.DefaultName, .. others.Order(StringComparer.Ordinal)];
    }

    /// <summary>
    /// The caller's workspace and the others that take the same credentials, of the first <paramref name="most"/>.
    /// </summary>
    public static async ValueTask<IReadOnlyList<string>> WithinReachAsync(
        Session session, int most, CancellationToken cancellationToken)
    {
        if (!session.Caller.IsPortable)
        {
            return [session.WorkspaceName];
        }

        var all = await session.Engine.ListWorkspacesAsync(cancellationToken).ConfigureAwait(false);
        var names = all.Take(most).Union([session.WorkspaceName]).ToList();
        var belongs = await names.ReadEachAsync(BelongsAsync).ConfigureAwait(false);
        return [.. names.Where((_, index) => belongs[index])];

        async ValueTask<bool> BelongsAsync(string name)
        {
            try
            {
                return await Lookup(session.Engine, name).ReadAsync(session.Caller.BelongsAsync, cancellationToken)
                    .ConfigureAwait(false);
            }
            catch (AccessEntryNotFoundException)
            {
                return false;
            }
        }
    }

    /// <summary>Whether the directory still has this very record, rather than a later one of the name, or none.</summary>
    public static ValueTask<bool> HoldsAsync(RelateEngine engine, StoredRecord record) =>
        Lookup(engine).ReadAsync(directory => HoldsAsync(directory.SystemRecords, record), CancellationToken.None);

    public static async ValueTask<bool> HoldsAsync(SystemRecords directory, StoredRecord record) =>
        await directory.FindAsync(Schema, record.Id).ConfigureAwait(false) is { } found
        && found.Json.AsSpan().SequenceEqual(record.Json);

    /// <summary>
    /// Makes a transaction run again after any other commit in its workspace. It is for one that checks the directory, which is
    /// in another workspace and so cannot cause a conflict itself.
    /// </summary>
    public static void DependOnEveryRow(UnitOfWork work) => work.Transaction.Reads.Add(WorkspacePurge.AllRows);

    /// <summary>For the engine's own records. It adopts no schema, so it works under any and writes nothing unasked.</summary>
    public static Session Lookup(RelateEngine engine, string name = Workspace.DefaultName) =>
        engine.Open(Caller.Trusted, name).UnderStoredSchema();

    [GeneratedRegex(@"\A[a-z0-9][a-z0-9-]{0,47}\z")]
    private static partial Regex Name();
}
