using System.Text;
using Relate.Storage;

namespace Relate.Http.Tests.Access;

/// <summary>What is really in the store, read past the engine and its cache.</summary>
internal static class StoredRows
{
    /// <summary>The records of every object, the engine's own included.</summary>
    public static Task<Dictionary<string, string>> RecordRowsAsync(this TestApi api) =>
        api.RowsAsync(Workspace.DefaultName, KeyRange.StartingWith(RowKeys.RecordPrefix));

    public static async Task<Dictionary<string, string>> RowsAsync(this TestApi api, string workspace, KeyRange? range = null)
    {
        var page = await api.Engine.Store.ScanAsync(workspace, range ?? new("0", "~"), TableLimits.PageRows, default);
        Assert.False(page.HasMore);
        return page.Rows.ToDictionary(row => row.Key, row => Encoding.UTF8.GetString(row.Value));
    }
}
