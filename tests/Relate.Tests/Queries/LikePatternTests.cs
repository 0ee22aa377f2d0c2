using Relate.Queries;

namespace Relate.Tests.Queries;

public sealed class LikePatternTests
{
    [Theory]
    [InlineData("al%", "Alpha", true)]
    [InlineData("émi%", "ÉMILE", true)]
    [InlineData("%ς", "ΟΔΟΣ", true)]
    [InlineData("a_c", "a🚀c", true)]
    [InlineData("a__c", "a🚀c", false)]
    [InlineData("%__", "🚀", false)]
    [InlineData("%a%a", "a", false)]
    [InlineData("%ab_d%", "abxabcd", true)]
    [InlineData(@"%\%", "50%", true)]
    [InlineData(@"%\%", "50", false)]
    [InlineData(@"a\_b", "axb", false)]
    [InlineData(@"a\\b", @"a\b", true)]
    [InlineData(@"a\b", @"a\b", true)]
    [InlineData("%.%", "ab", false)]
    [InlineData("a%b", "a\nb", true)]
    [InlineData("", "", true)]
    [InlineData("%", "", true)]
    public void It_matches_by_code_point_in_any_letter_case(string pattern, string text, bool matches) =>
        Assert.Equal(matches, new LikePattern(pattern).Matches(text));

    [Fact]
    public void A_pattern_that_would_make_a_backtracking_matcher_hang_is_answered() =>
        Assert.False(new LikePattern(string.Concat(Enumerable.Repeat("%a", 400)) + "%b%").Matches(new string('a', 200_000)));
}
