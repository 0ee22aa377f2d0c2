using Relate.Engine;
using Relate.Model;

namespace Relate.Http.Tests.Architecture;

public sealed class UncheckedRowsTests
{
    /// <summary>Each class outside the engine that reaches rows whatever the caller may see, and why that is safe.</summary>
    private static readonly Dictionary<string, string> Allowed = new()
    {
        ["AccessGaps"] = "It reads the caller's own user and roles, and returns none of it.",
        ["ActivityStore"] = "It tests an activity's record against the caller's reach.",
        ["BlobAccess"] = "It searches with the caller's reach in the filter, and returns only yes or no.",
        ["BlobCollector"] = "Housekeeping must see every record that holds a file.",
        ["CommitChanges"] = "It finds links, which the feed then tests against the caller's reach.",
        ["ExplainRoutes"] = "An admin asks what another caller may do to a record.",
        ["FamilyFit"] = "A change of schema must fit every record.",
        ["FeedReader"] = "Its queries carry the caller's reach, and each source hides the fields.",
        ["FreshStart"] = "A migration changes every record.",
        ["IndexAudit"] = "Verifying an index takes every record.",
        ["LinkEnds"] = "It tests both ends of a link against the caller's reach.",
        ["ListItems"] = "It tests a list's records against the caller's reach.",
        ["MigrationLease"] = "It reads and writes only the lease's row.",
        ["MigrationPlanner"] = "A migration changes every record.",
        ["MigrationRunner"] = "A migration changes every record.",
        ["RefFinder"] = "It tests the record that an imported cell names against the caller's reach.",
        ["RowChecker"] = "It reads back a row that it has tried as the caller, and reports only which rows clash.",
        ["RowWriter"] = "It finds the record that a row stands for, and then writes it as the caller.",
        ["SchemaFit"] = "A change of schema must fit every record.",
        ["SequenceAdoption"] = "A new sequence must count on from every record.",
        ["StagedRows"] = "A migration changes every record.",
        ["Verifier"] = "Verifying a workspace takes every record.",
        ["WorkspaceRemoval"] = "It writes only the mark that shuts the workspace.",
    };

    [Fact]
    public void Only_the_listed_classes_pass_by_access()
    {
        var users = CodeMap.Uses.Where(IsOutsideTheEngine).Where(IsUnchecked).Select(use => use.From.Type).ToHashSet();

        Assert.Empty(users.Except(Allowed.Keys));
        Assert.Empty(Allowed.Keys.Except(users));
    }

    [Fact]
    public void Queries_outside_the_engine_go_through_a_reader() => Assert.DoesNotContain(
        CodeMap.Uses.Where(IsOutsideTheEngine),
        use => use.To.Type is nameof(Matches) or nameof(PageReader) or nameof(Aggregator));

    [Fact]
    public void Queries_and_index_writers_cannot_reach_the_session_or_access() => Assert.DoesNotContain(
        CodeMap.Uses.Where(use =>
            use.From.IsIn("Relate/Engine/Queries")
            || use.From.Type is nameof(FamilyPlanner) or nameof(FamilyKeys) or nameof(IndexRows) or nameof(DanglingRefs)
                or nameof(TableView)),
        use => use.To.IsIn("Relate/Engine/Sessions", "Relate/Engine/Policy"));

    [Fact]
    public void System_records_refuse_an_object_of_the_application()
    {
        var error = Assert.Throws<InvalidOperationException>(() => default(SystemRecords).New(new ObjectSchema("deal", [])));

        Assert.Contains("access rules apply", error.Message);
    }

    private static bool IsOutsideTheEngine(Use use) => !use.From.IsIn("Relate/Storage", "Relate/Engine");

    private static bool IsUnchecked(Use use) => (use.To.Type, use.Member)
        is (nameof(UncheckedRows), _) or ("Transaction", "GetAsync" or "ScanAsync" or "ScanAllAsync" or "Write")
        || (use.To.Type == nameof(TableView) && use.Member?.StartsWith("Find", StringComparison.Ordinal) is true);
}
