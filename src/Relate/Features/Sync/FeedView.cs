using Relate.Engine;
using Relate.Model;
using Relate.Storage;

namespace Relate.Sync;

/// <summary>What one caller's feed carries. All of it is drawn from the access rules that every other read obeys.</summary>
internal sealed class FeedView
{
    private readonly Dictionary<string, int> indexes;

    public FeedView(UnitOfWork work, FeedQuery query, LogTail tail)
    {
        var records = RecordSources(work, query);
        Sources = [.. records, .. LinkSources(work, query, records, tail)];
        indexes = Sources.Index().ToDictionary(source => source.Item.Schema.Name, source => source.Index);
        Fingerprint = Describe(work, query, records);

        // The log holds copies of these records, so the fence that a migration puts around them must hold for it too.
        foreach (var source in Sources)
        {
            work.Transaction.Fence?.CheckRead(KeyRange.StartingWith(RowKeys.Records(source.Schema.Name)));
        }
    }

    /// <summary>Records come before what links them, so a reader never holds a link without its ends.</summary>
    public IReadOnlyList<FeedSource> Sources { get; }

    /// <summary>Sums up the caller's access, the schema and the query. When it changes, the reader must start again.</summary>
    public string Fingerprint { get; }

    /// <returns>Null if the feed does not carry the object.</returns>
    public int? IndexOf(string? objectName) =>
        objectName is not null && indexes.TryGetValue(objectName, out var index) ? index : null;

    /// <summary>An object brings those that extend it, each as far as the caller may list it in its own right.</summary>
    private static List<RecordSource> RecordSources(UnitOfWork work, FeedQuery query)
    {
        var named = query.Objects?.Select(name => work.Schema.RequireObject(name, "objects")).ToList();
        named?.ForEach(schema => work.Access.Require(schema, Operation.List));
        return
        [
            .. from schema in (named?.SelectMany(schema => schema.Members) ?? work.Schema.Objects)
                   .Distinct().OrderBy(schema => schema.Name, StringComparer.Ordinal)
               let reach = work.Access.Reach(schema, Operation.List)
               where reach is not null
               select new RecordSource(work, schema, reach),
        ];
    }

    private static IEnumerable<FeedSource> LinkSources(UnitOfWork work, FeedQuery query, List<RecordSource> records, LogTail tail)
    {
        // A scope that is open to all opens its records, and not the relationships and lists that are served outside it.
        if ((query.WithRelationships || query.WithLists) && work.Scope is not null)
        {
            work.Access.RequireKnownCaller("sync relationships and lists");
        }

        var access = work.Access.ByOwnRoles;
        var ends = new LinkEnds(work, access, records, tail);
        if (query.WithRelationships)
        {
            yield return new RelationshipSource(work, ends);
        }

        if (query.WithLists)
        {
            var lists = new ListSource(work, access, ends);
            yield return lists;
            yield return new ListEntrySource(work, lists, ends);
        }
    }

    /// <remarks>It goes by this instance's schema, since an older instance leaves out the attributes of a newer one.</remarks>
    private static string Describe(UnitOfWork work, FeedQuery query, List<RecordSource> records)
    {
        var policy = work.Access.Policy;
        var objects = records.Select(source =>
        {
            var hidden = policy.Hidden(source.Schema);
            var shown = source.Schema.Attributes
                .Where(attribute => !hidden.Contains(attribute.Name))
                .Select(attribute => $"{attribute.Name}:{attribute.Type.Name}")
                .Order(StringComparer.Ordinal);
            return $"{source.Name}({string.Join(',', shown)}) {source.Reach}";
        });
        var reader = $"{work.Access.StampOf(work.Schema)} {work.Scope?.Name} {query.WithRelationships} {query.WithLists}";
        var links = query.WithRelationships || query.WithLists ? work.Access.ByOwnRoles.StampOf(work.Schema) : "";
        return string.Join('\n', [reader, links, $"{work.Catalog.Stored.Migrations.Applied.Count} migrations", .. objects]);
    }
}
