using System.Linq.Expressions;
using static System.StringComparison;

namespace Relate.Tests.Sdk;

public sealed record Specimen : RelateRecord
{
    public string? Text { get; init; }
    public int Whole { get; init; }
    public decimal? Amount { get; init; }
    public double? Ratio { get; init; }
    public bool Flag { get; init; }
    public bool? Maybe { get; init; }
    public Stage? Stage { get; init; }
    public DateTimeOffset? At { get; init; }
    public DateOnly? Day { get; init; }
    public Guid? Key { get; init; }
    public string[]? Tags { get; init; }

    public int Twice => Whole * 2;
}

public sealed class PredicateTests : SdkTest
{
    private static readonly DateTimeOffset Noon = new(2024, 1, 2, 12, 0, 0, TimeSpan.Zero);
    private static readonly Guid Key = Guid.Parse("0f8fad5b-d9cb-469f-a165-70867728950e");

    private static readonly Specimen[] Specimens =
    [
        new() { Id = "empty" },
        new() { Id = "blank", Text = "", Amount = 0, Maybe = false, Stage = Stage.Lead, Tags = [] },
        new() { Id = "ada", Text = "Ada", Whole = 1, Amount = 0.1m, Ratio = 0.1, Flag = true, At = Noon, Key = Key },
        new() { Id = "adam", Text = "adam", Whole = -3, Amount = 10_000, Maybe = true, Stage = Stage.ClosedWon },
        new() { Id = "adb", Text = "Adb", Whole = 7, Ratio = 1e-300, At = Noon.AddMilliseconds(1), Day = new(2024, 1, 2) },
        new() { Id = "signs", Text = @"50%_\", Whole = 7, Amount = -5, Stage = Stage.Proposal, Day = new(2023, 12, 31) },
        new() { Id = "astral", Text = "Ad\U0001F600é", Whole = int.MaxValue, Flag = true, Stage = Stage.ClosedLost },
        new() { Id = "last", Text = "Ad\U0010FFFF!", Amount = 9_007_199_254_740_993m },
    ];

    protected override string SchemaJson => new SchemaBuilder().Object<Specimen>().Object<Person>().ToJson();

    [Fact]
    public async Task Each_predicate_and_its_negation_choose_the_same_records_in_the_store_and_in_memory()
    {
        await Db.BatchAsync(batch => Array.ForEach(Specimens, specimen => batch.Set<Specimen>().Create(specimen)));

        foreach (var predicate in Cases().SelectMany(test => new[] { test, Negate(test) }))
        {
            var stored = await Db.Set<Specimen>().Where(predicate).OrderBy(x => x.Id).ToListAsync();
            var plain = Specimens.Where(predicate.Compile()).Select(x => x.Id).Order(StringComparer.Ordinal);

            Assert.Equal($"{predicate}: {string.Join(' ', plain)}", $"{predicate}: {string.Join(' ', stored.Select(x => x.Id))}");
        }
    }

    [Fact]
    public void A_predicate_that_no_filter_equals_is_refused_with_the_part_at_fault()
    {
        var names = new HashSet<string?>(StringComparer.OrdinalIgnoreCase) { "ada" };
        (Expression<Func<Specimen, bool>> Predicate, string Message)[] cases =
        [
            (x => x.Whole + 1 > 2, "(x.Whole + 1)"),
            (x => x.Twice == 2, "x.Twice"),
            (x => x.Text!.Length > 2, "x.Text.Length"),
            (x => x.Text!.Trim() == "a", "x.Text.Trim()"),
            (x => x.At!.Value.Year == 2024, "Year"),
            (x => x.Whole > x.Amount, "not with another property"),
            (x => (int?)x.Amount == 0, "x.Amount"),
            (x => x.Text!.Contains("da"), "Pass StringComparison.OrdinalIgnoreCase"),
            (x => "Adam".StartsWith(x.Text!, Ordinal), "stored property"),
            (x => x.Tags!.Contains("a"), "x.Tags"),
            (x => names.Contains(x.Text), "comparer"),
            (x => char.IsDigit(x.Text!, 0), "IsDigit"),
        ];

        Assert.All(cases, test => Assert.Contains(
            test.Message, Assert.Throws<NotSupportedException>(() => Db.Set<Specimen>().Where(test.Predicate)).Message));
    }

    [Fact]
    public async Task An_email_is_equal_in_any_letter_case()
    {
        var zoe = await PersonAsync("Zoe");

        Assert.Equal([zoe], await Db.Set<Person>().Where(x => x.Email == "ZOE@example.com").ToListAsync());
        Assert.Equal([zoe], await Db.Set<Person>().Where(x => x.Email.StartsWith('Z')).ToListAsync());
    }

    [Fact]
    public async Task A_query_keeps_the_values_that_its_variables_had()
    {
        var name = "ada";
        var ada = await PersonAsync(name);
        var query = Db.Set<Person>().Where(x => x.Name == name);
        name = "grace";

        Assert.Equal(ada, await query.FirstOrDefaultAsync());
    }

    [Fact]
    public async Task The_limits_on_filters_hold_for_lambdas()
    {
        var many = Enumerable.Range(0, 1001).ToList();

        await Assert.ThrowsAsync<LimitExceededException>(
            () => Db.Set<Specimen>().Where(x => many.Contains(x.Whole)).CountAsync());
    }

    private static Expression<Func<Specimen, bool>> Negate(Expression<Func<Specimen, bool>> test) =>
        Expression.Lambda<Func<Specimen, bool>>(Expression.Not(test.Body), test.Parameters);

    private static Expression<Func<Specimen, bool>>[] Cases()
    {
        decimal? nothing = null;
        Specimen? example = null;
        var won = Stage.ClosedWon;
        Stage?[] stages = [Stage.Lead, null];
        List<int> wholes = [1, 7];
        HashSet<string?> texts = ["Ada", null];
        IEnumerable<string> ids = ["ada", "last", "nobody"];
        return
        [
            x => true,
            x => x.Id == "ada",
            x => x.Text == "Ada",
            x => x.Text == null,
            x => x.Text != "",
            x => x.Whole > 1,
            x => 1 >= x.Whole,
            x => x.Whole < 1.5,
            x => x.Whole >= 7L,
            x => x.Amount <= 0.10m,
            x => x.Amount > 9_007_199_254_740_992m,
            x => x.Amount > nothing,
            x => x.Amount == nothing,
            x => x.Amount.HasValue && x.Amount.Value < 1,
            x => (x.Amount ?? 0) < 1,
            x => (x.Amount ?? 0) != 0,
            x => (x.Text ?? "Ada") == "Ada",
            x => x.Ratio == 0.1,
            x => x.Ratio > 0,
            x => x.Flag,
            x => x.Flag == false,
            x => x.Maybe == true,
            x => x.Maybe != false,
            x => x.Maybe ?? true,
            x => x.Stage == Stage.ClosedWon,
            x => x.Stage != won,
            x => x.Stage >= Stage.Proposal,
            x => won > x.Stage,
            x => x.Stage == null,
            x => x.At > Noon,
            x => x.At == Noon.ToOffset(TimeSpan.FromHours(2)),
            x => x.Day < new DateOnly(2024, 1, 1),
            x => x.Key == Key,
            x => x.Tags != null,
            x => stages.Contains(x.Stage),
            x => wholes.Contains(x.Whole),
            x => texts.Contains(x.Text),
            x => ids.Contains(x.Id),
            x => new[] { -3, 0 }.Contains(x.Whole),
            x => Array.Empty<int>().Contains(x.Whole),
            x => string.IsNullOrEmpty(x.Text),
            x => string.Equals(x.Text, "ADA", OrdinalIgnoreCase),
            x => string.Equals(x.Text, "ada", Ordinal),
            x => x.Text != null && x.Text.StartsWith("Ada", Ordinal),
            x => x.Text != null && x.Text.StartsWith("Ad", Ordinal),
            x => x.Text != null && x.Text.StartsWith("", Ordinal),
            x => x.Text != null && x.Text.StartsWith("Ad\U0010FFFF", Ordinal),
            x => x.Text != null && x.Text.StartsWith('a'),
            x => x.Text != null && x.Text.StartsWith("ADA", OrdinalIgnoreCase),
            x => x.Text != null && x.Text.EndsWith("É", OrdinalIgnoreCase),
            x => x.Text != null && x.Text.Contains(@"%_\", OrdinalIgnoreCase),
            x => x.Text != null && x.Text.Contains('_', OrdinalIgnoreCase),
            x => QueryFunctions.Like(x.Text, "ad_"),
            x => QueryFunctions.IsOn(x.At, new DateOnly(2024, 1, 2)),
            x => !QueryFunctions.IsOn(x.At, new DateOnly(2024, 1, 3), TimeZoneInfo.FindSystemTimeZoneById("Etc/GMT-12")),
            x => (x.Flag || x.Whole == 7) && !(x.Amount < 0 || x.Text == "Ada"),
            x => x.Flag | (x.Whole == 7 & x.Day != null),
            x => example == null || x.Text == example.Text,
            x => example != null && x.Text == example.Text,
            x => nothing == null ? x.Flag : x.Amount == nothing.Value,
        ];
    }
}
