using System.Globalization;
using Relate.Engine;
using Relate.Model;
using Relate.Storage;

namespace Relate.Migrations;

/// <summary>Makes the instance's schema the workspace's. It changes no record, and leaves new indexes to be built.</summary>
internal static class SchemaAdoption
{
    /// <summary>Far more deployments than any old instance lives through.</summary>
    private const int RememberedSchemas = 200;

    /// <param name="session">The workspace.</param>
    /// <param name="evenIfOlder">Whether to go back to a schema that the workspace has moved on from.</param>
    /// <param name="cancellationToken">Ends the wait.</param>
    /// <exception cref="InvalidSchemaException">Stored data would be lost or misread.</exception>
    public static ValueTask AdoptAsync(Session session, bool evenIfOlder, CancellationToken cancellationToken) =>
        session.AsTrusted().UnderStoredSchema().WriteAsync(
            async work =>
            {
                if (FreshStart.IsDue(work))
                {
                    await FreshStart.RunAsync(work).ConfigureAwait(false);
                }
                else if (evenIfOlder && work.Migrations.Obstacle is { } obstacle)
                {
                    work.Migrations.RequireNotBehind();
                    throw new SchemaOutdatedException(obstacle);
                }
                else if (evenIfOlder ? !work.Catalog.IsCurrent : work.Migrations.AwaitsAdoption)
                {
                    await SchemaFit.RequireAsync(work, except: []).ConfigureAwait(false);
                    await SequenceAdoption.RunAsync(work, migrated: []).ConfigureAwait(false);
                    Replace(work, Successor(work, rebuilt: []));
                }
            },
            cancellationToken);

    private static void Replace(UnitOfWork work, Catalog successor)
    {
        work.Catalog.Replace(work.Transaction, successor);
        if (successor.Building.Any() || !successor.Dropped.IsEmpty)
        {
            work.FollowWith(session =>
                WorkspaceMarks.Visits(session.Engine.Store).MarkAsync([session.WorkspaceName], work.Now).AsTask());
        }
    }

    /// <param name="work">Gives the stored schema and the instance's.</param>
    /// <param name="rebuilt">The objects whose indexes are all to be built anew.</param>
    public static Catalog Successor(UnitOfWork work, IReadOnlyCollection<string> rebuilt)
    {
        var old = work.Catalog.Stored;
        var nextId = old.NextIndexId;
        var objects = work.Schema.Objects.ToDictionary(
            schema => schema.Name,
            schema => new StoredObject(schema, [.. schema.Indexes.Select(definition => IndexFor(schema, definition))]));

        var earlier = old.Earlier.Append(old.Fingerprint).Where(known => known.Length > 0 && known != work.Schema.Fingerprint);
        return new Catalog(
            work.Schema.Fingerprint,
            [.. earlier.TakeLast(RememberedSchemas)],
            nextId,
            Catalog.Empty.Objects.AddRange(objects),
            old.Dropped.AddRange(PrefixesOf(old.Objects.Values).Except(PrefixesOf(objects.Values))))
        {
            Migrations = old.Migrations,
        };

        StoredIndex IndexFor(ObjectSchema schema, IndexDefinition definition)
        {
            var before = old.Objects.GetValueOrDefault(schema.Name);
            var isRebuilt = rebuilt.Contains(schema.Name);
            return before?.Indexes.FirstOrDefault(index => !isRebuilt && index.Definition.Equals(definition))
                ?? new StoredIndex(
                    schema.Name,
                    (nextId++).ToString(CultureInfo.InvariantCulture),
                    definition,
                    !isRebuilt && IsEmpty(work, before, definition) ? IndexState.Ready : IndexState.Building);
        }
    }

    private static IEnumerable<string> PrefixesOf(IEnumerable<StoredObject> objects) =>
        objects.SelectMany(stored => stored.Indexes).Select(index => index.Prefix);

    /// <summary>True if no stored record belongs in the index, so that there is nothing to build.</summary>
    private static bool IsEmpty(UnitOfWork work, StoredObject? before, IndexDefinition definition) =>
        before is null
        || (!definition.Kind.HoldsMissing(column: 0) && !before.Schema.Declares(definition.Columns[0].Field.Name))
        || work.Transaction.Count(before.Schema.Name) == 0;
}
