using System.Text;
using Relate.Storage;

namespace Relate.Tests.Stores;

/// <summary>The table port in terms of text and one partition, so that each test shows only what it is about.</summary>
internal static class Rows
{
    public const string Home = "p";

    public static KeyRange Everything { get; } = new("", "~~~");

    public static RowWrite Insert(string key, string text = "value") => RowWrite.Insert(key, Encoding.UTF8.GetBytes(text));

    public static RowWrite Put(string key, string text = "value") => RowWrite.Put(key, Encoding.UTF8.GetBytes(text));

    public static RowWrite Replace(string key, string etag, string text = "value") =>
        RowWrite.Replace(key, Encoding.UTF8.GetBytes(text), etag);

    public static string Text(this Row row) => Encoding.UTF8.GetString(row.Value);

    public static string[] Keys(this RowPage page) => [.. page.Rows.Select(row => row.Key)];

    public static Task<Row?> GetAsync(this ITableStore table, string key) => table.GetAsync(Home, key, default).AsTask();

    public static Task<RowPage> ScanAsync(this ITableStore table, KeyRange range, int limit) =>
        table.ScanAsync(Home, range, limit, default).AsTask();

    public static Task<WriteResult> WriteAsync(this ITableStore table, params RowWrite[] writes) =>
        table.WriteAsync(Home, writes).AsTask();

    /// <summary>Each row as "key=value".</summary>
    public static async Task<string[]> ContentsAsync(this ITableStore table) =>
        [.. (await table.ScanAsync(Everything, int.MaxValue)).Rows.Select(row => $"{row.Key}={row.Text()}")];

    /// <summary>Writes numbered rows and gives their keys in order.</summary>
    public static async Task<string[]> FillAsync(this ITableStore table, int count, string text = "value")
    {
        string[] keys = [.. Enumerable.Range(0, count).Select(index => $"{index:D5}")];
        foreach (var batch in keys.Chunk(Math.Min(TableLimits.BatchRows, TableLimits.BatchBytes / text.Length)))
        {
            await table.WriteAsync([.. batch.Select(key => Insert(key, text))]);
        }

        return keys;
    }
}
