using System.Text;
using Relate.Functions.Tests.StandIn;

namespace Relate.Functions.Tests;

public sealed class ImportThroughWorkerTests(AppOnAzure app) : IClassFixture<AppOnAzure>
{
    private static readonly string[] Stages = ["lead", "qualified", "won", "lost"];

    [Fact]
    public async Task Files_that_one_instance_imported_answer_questions_on_the_next()
    {
        var deals = Enumerable.Range(1, 200)
            .Select(n => (Title: $"Deal {n}", Value: n * 10, Stage: Stages[n % 4], Owner: $"p{n % 7}@example.com"))
            .ToList();
        var won = deals.FindAll(deal => deal.Stage == "won");

        var people = await ImportAsync(
            "people",
            Enumerable.Range(0, 7).Select(n => $$"""{"id":"p{{n}}","email":"p{{n}}@example.com","name":"Zoë {{n}}"}"""));
        var imported = await ImportAsync(
            "deals",
            deals.Select(deal => $"{deal.Title},{deal.Value},{deal.Stage},{deal.Owner}").Prepend("Title,Value,Stage,Owner"));
        await using var next = await FunctionsHost.StartAsync(app.Options());
        var api = next.Api.As(app.AdminKey);

        Assert.Equal(("7", "200"), (people, imported));
        Assert.Equal(
            won.OrderByDescending(deal => deal.Value).Select(deal => deal.Title),
            await api.WalkAsync("/deals?stage=won&orderBy=value&order=desc&limit=15", "title"));
        Assert.Equal(
            $"{deals.Count(deal => deal.Owner == "p3@example.com")}",
            (await api.MustAsync("GET /deals/count?owner=p3"))["count"]);
        Assert.Equal(
            $"{won.Where(deal => deal.Owner == "p2@example.com").Sum(deal => deal.Value)}",
            (await api.MustAsync("GET /deals/aggregate?stage=won&$groupBy=owner.name&$sum=value"))["groupSums.Zoë 2"]);
    }

    /// <returns>How many records it created.</returns>
    private async Task<string?> ImportAsync(string plural, IEnumerable<string> lines)
    {
        var file = new ByteArrayContent(Encoding.UTF8.GetBytes(string.Join('\n', lines)));
        var reply = await app.Admin.SendContentAsync($"POST /{plural}/import", file);
        Assert.True(reply.Status == 200, reply.Text);
        return reply["created"];
    }
}
