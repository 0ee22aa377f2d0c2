using Relate.Storage;

namespace Relate.Tests.Storage;

public sealed class KeyRangeTests
{
    [Theory]
    [InlineData("a!", "a!", true)]
    [InlineData("a!", "a!~~~", true)]
    [InlineData("a!", "a", false)]
    [InlineData("a!", "a*", false)]
    [InlineData("a~", "a~~z", true)]
    [InlineData("a~", "b", false)]
    public void A_prefix_range_holds_exactly_the_keys_that_start_with_it(string prefix, string key, bool held) =>
        Assert.Equal(held, KeyRange.StartingWith(prefix).Contains(key));

    [Fact]
    public void After_leaves_out_the_key_and_nothing_above_it()
    {
        var range = KeyRange.StartingWith("a!").After("a!b");

        Assert.False(range.Contains("a!b"));
        Assert.True(range.Contains("a!b!"));
    }
}
