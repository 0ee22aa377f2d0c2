namespace Relate.Http.Tests.Cli;

public sealed class HelpTests
{
    [Fact]
    public async Task The_usage_line_has_the_name_that_users_type()
    {
        var help = await RelateTool.RunAsync("keys", "create", "--help");

        Assert.Equal(0, help.ExitCode);
        Assert.Contains("relate keys create [options]", help.Output, StringComparison.Ordinal);
    }
}
