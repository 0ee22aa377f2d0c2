using Microsoft.Extensions.DependencyInjection;
using Relate.Housekeeping;

namespace Relate.Http.Tests.Activities;

public sealed class ArchivedActivityTests
{
    private const string Schema = """
        {"objects": {"deal": {"attributes": {"by": "text"}, "ownedBy": "by"}},
         "access": {"roles": {"member": ["deal.*:own"]}}}
        """;

    [Fact]
    public async Task A_caller_sees_the_same_activities_and_total_after_they_are_archived()
    {
        await using var api = await TestApi.StartAsync(Schema, new() { Open = false });
        ApiClient[] members = [await api.WithKeyAsync("member"), await api.WithKeyAsync("member")];
        foreach (var (number, member) in members.Index())
        {
            var record = $$"""{"object":"deal","id":"{{await member.CreateAsync("/deals")}}"}""";
            foreach (var year in new[] { 2001, 2002, 2003, 9000 })
            {
                await member.CreateAsync(
                    "/activities", $$"""{"record":{{record}},"type":"{{number}}","occurredAt":"{{year}}-01-01"}""");
            }
        }

        var before = await members[0].MustAsync("GET /activities");
        await api.Services.GetRequiredService<Housekeeper>().VisitAsync("default", default);

        var after = await members[0].MustAsync("GET /activities?$count=true");
        Assert.Single(await api.Engine.Blobs.ListAsync("default/archives/", default).ToListAsync());
        Assert.Equal((before.Text, "4"), (after.Text, after.Headers["Content-Total"]));
        Assert.Equal(["1", "1", "1", "1"], await members[1].WalkAsync("/activities?limit=1", "type"));
    }
}
