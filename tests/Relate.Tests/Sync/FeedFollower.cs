using System.Text;
using Relate.Engine;
using Relate.Sync;

namespace Relate.Tests.Sync;

/// <summary>A reader of the feed that keeps a copy, by the rules that docs/sync.md gives to clients.</summary>
internal sealed class FeedFollower(FeedQuery query)
{
    public FeedQuery Query { get; private set; } = query;

    /// <summary>Each change as <c>put task/a</c> or <c>delete task/a</c>.</summary>
    public List<string> Heard { get; } = [];

    /// <summary>JSON by <c>object/id</c>.</summary>
    public SortedDictionary<string, string> Copy { get; } = new(StringComparer.Ordinal);

    public async Task<FeedPage> ReadPageAsync(Session session)
    {
        var page = await ChangeFeed.ReadAsync(session, Query, default);
        Query = Query with { Since = page.Next };
        foreach (var change in page.Changes)
        {
            Apply(change);
        }

        return page;
    }

    /// <returns>What was heard on the way.</returns>
    public async Task<List<string>> CatchUpAsync(Session session)
    {
        var before = Heard.Count;
        while ((await ReadPageAsync(session)).More)
        {
        }

        return Heard[before..];
    }

    private static IEnumerable<string> EndsOf(string key, string record)
    {
        var json = JsonText.Parse(Encoding.UTF8.GetBytes(record));
        return key.Split('/')[0] switch
        {
            "_relationship" => [End("from"), End("to")],
            "_listEntry" => [End("record"), $"_list/{json.GetProperty("list")}"],
            _ => [],
        };

        string End(string name) => $"{json.GetProperty(name).GetProperty("object")}/{json.GetProperty(name).GetProperty("id")}";
    }

    private void Apply(FeedChange change)
    {
        var key = $"{change.Object}/{change.Id}";
        Heard.Add($"{(change.Record is null ? "delete" : "put")} {key}");
        if (change.Record is not null)
        {
            Copy[key] = Encoding.UTF8.GetString(change.Record);
            return;
        }

        Copy.Remove(key);
        Copy.Where(held => EndsOf(held.Key, held.Value).Contains(key)).ToList().ForEach(link => Copy.Remove(link.Key));
    }
}
