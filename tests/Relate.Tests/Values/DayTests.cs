namespace Relate.Tests.Values;

public sealed class DayTests
{
    [Theory]
    [InlineData("2024-03-10", "UTC", "2024-03-10T00:00:00.000Z", "2024-03-10T23:59:59.999Z")]
    [InlineData("2024-03-10", "America/New_York", "2024-03-10T05:00:00.000Z", "2024-03-11T03:59:59.999Z")]
    [InlineData("2024-11-03", "America/New_York", "2024-11-03T04:00:00.000Z", "2024-11-04T04:59:59.999Z")]
    [InlineData("2018-11-04", "America/Sao_Paulo", "2018-11-04T03:00:00.000Z", "2018-11-05T01:59:59.999Z")]
    [InlineData("2023-11-05", "America/Havana", "2023-11-05T04:00:00.000Z", "2023-11-06T04:59:59.999Z")]
    [InlineData("2024-01-01", "Asia/Kathmandu", "2023-12-31T18:15:00.000Z", "2024-01-01T18:14:59.999Z")]
    [InlineData("0001-01-01", "Etc/GMT-9", "0001-01-01T00:00:00.000Z", "0001-01-01T14:59:59.999Z")]
    [InlineData("9999-12-31", "Etc/GMT+5", "9999-12-31T05:00:00.000Z", "9999-12-31T23:59:59.999Z")]
    public void A_day_runs_from_when_the_clocks_first_show_it_until_they_show_the_next(
        string text, string zone, string first, string last)
    {
        Assert.True(Days.TryParse(text, out var day));

        var instants = Days.InstantsOf(day, Days.ZoneNamed(zone, "zone"));

        Assert.Equal((first, last), (Instants.Format(instants.First), Instants.Format(instants.Last)));
    }
}
