using System.Text.RegularExpressions;
using Relate.Engine;
using Relate.Model;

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
    public void Long_pieces_match_where_a_regular_expression_does()
    {
        var random = new Random(15);
        var matches = 0;
        for (var round = 0; round < 400; round++)
        {
            var text = string.Concat(random.GetItems<string>(["a", "a", "a", "a", "a", "b", "🚀"], 400));
            var characters = text.EnumerateRunes().Select(rune => rune.ToString()).ToList();
            var piece = characters.Skip(random.Next(200)).Take(random.Next(1, 200))
                .Select(character => random.Next(150) == 0 ? "b" : round % 2 == 0 && random.Next(3) == 0 ? "_" : character);
            var pattern = $"%{string.Concat(piece)}%b_%";
            var expression = pattern[1..].Replace("🚀", "r").Replace('_', '.').Replace("%", ".*");
            var expected = Regex.IsMatch(text.Replace("🚀", "r"), expression);

            Assert.Equal(expected, new LikePattern(pattern).Matches(text));
            matches += expected ? 1 : 0;
        }

        Assert.InRange(matches, 100, 350);
    }

    [Fact]
    public async Task A_cancelled_query_tests_no_further_record()
    {
        await using var app = await TestApp.StartAsync("""{"objects": {"item": {"attributes": {"name": "text"}}}}""");
        await app.CreateAsync("item", Enumerable.Repeat("{}", 20));
        using var leaving = new CancellationTokenSource();
        var filter = new Cancelling(leaving);

        await Assert.ThrowsAnyAsync<OperationCanceledException>(async () =>
            await app.Session.ReadAsync(work => work.Reader.CountAsync(new Query(app["item"], filter)), leaving.Token));

        Assert.Equal(1, filter.Tested);
    }

    [Fact]
    public void A_pattern_that_would_make_a_backtracking_matcher_hang_is_answered() =>
        Assert.False(new LikePattern(string.Concat(Enumerable.Repeat("%a", 400)) + "%b%").Matches(new string('a', 200_000)));

    private sealed class Cancelling(CancellationTokenSource source) : FieldFilter(Relate.Model.Field.Id)
    {
        public int Tested { get; private set; }

        public override bool Matches(StoredRecord record)
        {
            Tested++;
            source.Cancel();
            return false;
        }

        public override string ToString() => "cancelling";
    }
}
