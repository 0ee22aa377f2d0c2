using Microsoft.Extensions.Options;

namespace Relate.Http.Tests.Edge;

public sealed class UnreadableSettingsTests
{
    private const string Schema = """{"objects": {"note": {"attributes": {}}}}""";

    [Theory]
    [InlineData("Relate:Limits:MaxRecordBytes", "1MB", "'1MB' at 'Relate:Limits:MaxRecordBytes'")]
    [InlineData("Relate:Housekeeping:KeepLogFor", "a week", "Relate:Housekeeping:KeepLogFor")]
    [InlineData("Relate:Entra:SignUp", "Never", "Relate:Entra:SignUp")]
    [InlineData("Relate:Cors:Origins", "https://app.example.com", "Relate__Cors__Origins__0")]
    [InlineData("Relate:Webhooks:AllowedHosts", "localhost", "Relate__Webhooks__AllowedHosts__0")]
    public async Task A_value_of_the_wrong_kind_stops_the_start_and_names_its_setting(string name, string value, string expected)
    {
        var error = await Assert.ThrowsAsync<OptionsValidationException>(
            () => TestApi.StartAsync(Schema, new() { Settings = new() { [name] = value } }));

        Assert.Contains(expected, error.Message, StringComparison.Ordinal);
    }
}
