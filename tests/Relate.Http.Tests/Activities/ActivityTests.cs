namespace Relate.Http.Tests.Activities;

public sealed class ActivityTests : CrmTest
{
    [Fact]
    public async Task Activities_come_latest_first_and_outlive_their_record()
    {
        var now = await TrackAsync("d1", """ "type": "called", "metadata": {"minutes": 20} """);
        var oldest = await TrackAsync("d1", """ "type": "made", "occurredAt": "1955-05-05" """);
        var other = await TrackAsync("d2", """ "type": "made", "occurredAt": "2024-02-01" """);
        await Api.MustAsync("DELETE /deals/d1");

        Assert.Equal([now, other, oldest], await Api.WalkAsync("/activities?limit=1"));
        Assert.Equal(["""{"minutes":20}""", "{}"], await Api.WalkAsync("/activities/deals/d1", "metadata"));
        Assert.Equal(oldest, await IdsAsync("/activities/deal/d1?type=made"));
        Assert.Equal(oldest, await IdsAsync("/activities?type=made&before=2024-02-01"));
    }

    [Theory]
    [InlineData("d1", """ "metadata": {} """, "400 VALIDATION_ERROR type")]
    [InlineData("d1", """ "type": "x", "occurredAt": "whenever" """, "400 VALIDATION_ERROR occurredAt")]
    [InlineData("d1", """ "type": "x", "metadata": [1] """, "400 VALIDATION_ERROR metadata")]
    [InlineData("nothing", """ "type": "x" """, "400 REF_NOT_FOUND record")]
    public async Task A_bad_activity_is_refused(string deal, string properties, string outcome) =>
        Assert.Equal(outcome, await OutcomeAsync("POST /activities", Body(deal, properties)));

    private static string Body(string deal, string properties) =>
        $$"""{"record": {"object": "deal", "id": "{{deal}}"}, {{properties}} }""";

    private Task<string> TrackAsync(string deal, string properties) => Api.CreateAsync("/activities", Body(deal, properties));
}
