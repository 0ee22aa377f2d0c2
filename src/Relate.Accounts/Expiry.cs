using Relate.Engine;
using Relate.Housekeeping;
using Relate.Model;

namespace Relate.Accounts;

/// <summary>What sign-ins, links and OAuth tokens share: a time after which they count for nothing and are deleted.</summary>
internal static class Expiry
{
    public static readonly Field At = new("expiresAt", DateType.Instance);

    /// <summary>The deletes of 24 records and their index rows fit in one batch.</summary>
    private const int AtOnce = 24;

    public static IndexDefinition Index { get; } = IndexDefinition.Sorted(new IndexColumn(At));

    public static Chore ChoreFor(string what, ObjectSchema schema) => Chore.InSteps($"delete expired {what}", async work =>
    {
        var due = new Query(schema, Filter.Compare(At, Comparator.AtMost, work.Now))
        {
            Order = new Ordering(new IndexColumn(At)),
            Limit = AtOnce,
        };
        return await work.SystemRecords.DeletePageAsync(due);
    });
}
