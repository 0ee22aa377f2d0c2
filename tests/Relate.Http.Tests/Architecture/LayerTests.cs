namespace Relate.Http.Tests.Architecture;

public sealed class LayerTests
{
    /// <summary>The top folders of each layered project. A folder may use those before it, and none after it.</summary>
    private static readonly Dictionary<string, string[]> Layers = new()
    {
        ["Relate"] = ["Basics", "Storage", "Model", "Engine", "Features", "Sdk", "Composition"],
        ["Relate.Http"] = ["Basics", "Admission", "Routing", "Routes", "Edge", "Composition"],
    };

    public static TheoryData<string> Projects => [.. Layers.Keys];

    [Theory]
    [MemberData(nameof(Projects))]
    public void Every_type_is_in_a_layer(string project) => Assert.Equal(
        Layers[project].Order(),
        CodeMap.Places.Values.Where(place => place.Project == project).Select(place => place.Layer).Distinct().Order());

    [Theory]
    [MemberData(nameof(Projects))]
    public void No_layer_uses_a_later_one(string project) => AssertNone(
        Within(project).Where(use => Layers[project].IndexOf(use.To.Layer) > Layers[project].IndexOf(use.From.Layer)));

    [Fact]
    public void The_model_knows_nothing_of_storage() =>
        AssertNone(CodeMap.Uses.Where(use => use.From.IsIn("Relate/Model") && use.To.IsIn("Relate/Storage")));

    [Theory]
    [InlineData("Relate", "Features")]
    [InlineData("Relate.Http", "Admission")]
    [InlineData("Relate.Http", "Routes")]
    public void Features_use_each_other_one_way_only(string project, string layer) =>
        AssertNone(CodeMap.InCircles(Within(project), place => place.Layer == layer ? place.Folder : null));

    [Theory]
    [InlineData("Relate.AzureServices")]
    [InlineData("Relate.Embedded")]
    public void A_store_adapter_sees_only_the_ports(string adapter) => AssertNone(CodeMap.Uses.Where(use =>
        use.From.Project == adapter
        && !use.To.IsIn(adapter, "Relate/Basics", "Relate/Storage/Ports")
        && use.To.Type != nameof(RelateBuilder)));

    /// <summary>The other tests would pass on a map that lacked these.</summary>
    [Theory]
    [InlineData("UrlType", "TextType")]
    [InlineData("RecordWriter", "WriteSteps")]
    [InlineData("RefIntegrity", "TransactionReads")]
    [InlineData("RelateRegistration", "NamedBlobCheck")]
    [InlineData("ActivityRoutes", "ActivityStore")]
    [InlineData("MigrationRunner", "ScanPage")]
    public void The_map_has_uses_in_base_types_async_methods_lambdas_and_type_arguments(string user, string used) =>
        Assert.Contains(CodeMap.Uses, use => use.From.Type == user && use.To.Type == used);

    private static IEnumerable<Use> Within(string project) =>
        CodeMap.Uses.Where(use => use.From.Project == project && use.To.Project == project);

    private static void AssertNone(IEnumerable<Use> uses)
    {
        var lines = uses.Select(use => use.ToString()).Distinct().Order().ToList();
        Assert.True(lines.Count == 0, string.Join('\n', lines));
    }
}
