using CsCheck;
using Relate.Model;

namespace Relate.Tests.Rules;

public sealed class RuleStringTests(RuleBench bench) : IClassFixture<RuleBench>
{
    private static readonly Gen<string> Arguments = OneOf(
        "", "", "", "", ":a", ":n,1", ":a,b", ":0", ":3", ":1,9", ":1e399", ":1e-399", ":today", ":-999999999 yr", ":1000 yr",
        ":start", ":tag", ":tag,name", ":item", ":id", ":_rev", ":createdAt", ":required", @":trim\|min:1",
        ":a:alpha", ":v:unique", ":/(a*)*$/", ":/(?=a)/", ":/[/", ":/a{999999}/", ":,", ":");

    private static readonly Gen<string> Noise = Gen.Char[@"|\:,/$[]() a1-.{}"].Array[0, 12].Select(text => new string(text));

    private static readonly Gen<string> Named = OneOf([.. ChainReader.Names]).Select(
        Gen.Frequency((9, Arguments), (1, Noise)), (name, argument) => name + argument);

    private static readonly Gen<string> WellFormed = OneOf([.. CatalogueTests.Cases.Select(row => row.Data.Item2)]);

    private static readonly Gen<string> Values = OneOf(
        "null", "''", "' a '", "'😀'", "'9999-12-31'", "'1e399'", "'red'", "0", "-1.5", "9e398", "1e-398", "true", "[]",
        "[null,{'v':[{}]}]", "{'name':3}", $"'{new string('a', 5000)}!'");

    [Fact]
    public async Task Any_rule_string_is_refused_at_start_up_or_judges_any_value()
    {
        var (refused, judged) = (0, 0);
        var cases = Gen.Select(
            OneOf("text", "json", "json", "number", "date", "boolean", "ref"),
            Gen.Frequency((16, WellFormed), (4, Named), (1, Noise)).Array[1, 4].Select(rules => string.Join('|', rules)),
            Values);

        await cases.CheckAsync(600, async trial =>
        {
            try
            {
                var outcome = await bench.TryAsync(trial.Item1, trial.Item2, $"{{'a':'x','n':1,'v':{trial.Item3}}}")
                    .WaitAsync(TimeSpan.FromMinutes(1));
                Assert.NotEmpty(outcome.Text);
                judged++;
            }
            catch (InvalidSchemaException error)
            {
                Assert.All(error.Faults, fault => Assert.Matches(@"^objects.item.attributes.v.rules \S+ .+[.?]$", Line(fault)));
                refused++;
            }
            catch (RelateException error) when (error is RefNotFoundException or OperationNotSupportedException)
            {
                // A ref to nothing, or a C# rule that the application does not have.
                judged++;
            }
        });

        Assert.True(refused > 60 && judged > 60, $"{refused} were refused and {judged} judged.");
    }

    [Theory]
    [InlineData("text", "requird", "There is no rule \"requird\". Did you mean \"required\"?")]
    [InlineData("text", "required:1", "required takes no argument.")]
    [InlineData("text", "max", "max needs an argument")]
    [InlineData("text", "max:ten", "max needs a number")]
    [InlineData("text", "between:9,1", "lower end first")]
    [InlineData("date", "min:3", "Dates take before and after")]
    [InlineData("text", "confirmed:mial", "Did you mean \"mail\"?")]
    [InlineData("text", "exists:tga", "Did you mean \"tag\"?")]
    [InlineData("json", "unique", "which is json")]
    [InlineData("date", "after:someday", "needs a field or a date")]
    [InlineData("text", "regex:abc", "between slashes")]
    [InlineData("text", "regex:/(/", "cannot be read")]
    [InlineData("text", @"regex:/(a)\1/", "linear time")]
    [InlineData("number", "mod:0", "divide by zero")]
    [InlineData("text", "if:if:alpha", "inside another condition")]
    [InlineData("text", @"if:trim\|apply", "cannot test apply")]
    [InlineData("json", "validate", "name an object")]
    public async Task A_wrong_rule_stops_the_schema_and_says_why(string type, string rules, string reason)
    {
        var error = await Assert.ThrowsAsync<InvalidSchemaException>(() => bench.TryAsync(type, rules, "{}"));

        Assert.Equal("objects.item.attributes.v.rules", Assert.Single(error.Faults).Path);
        Assert.Contains(reason, error.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void The_summary_holds_the_tightest_of_what_is_unconditional()
    {
        var schema = RelateSchema.Parse("""
            { "objects": { "item": { "attributes": { "v": { "type": "text", "default": "ab", "rules":
              "trim|required|between:1,9|greater_than:1|max:20|regex:/^a/|regex:/b/i|in:ab,ac|email|if:alpha|max:3" } } } } }
            """);

        var rules = schema.Objects[0].Attributes[0].Rules!;

        Assert.Equal(
            (true, new SizeBound(1, true), new SizeBound(9)),
            (rules.Summary.IsRequired, rules.Summary.Least, rules.Summary.Most));
        Assert.Equal(["^a"], rules.Summary.Patterns);
        Assert.Equal(["ab", "ac"], rules.Summary.Choices);
        Assert.Equal(("email", "ab"), (rules.Summary.Format, rules.Default.Text));
    }

    private static string Line(ValidationIssue fault) => $"{fault.Path} {fault.Message}";

    private static Gen<string> OneOf(params string[] texts) => Gen.Int[0, texts.Length - 1].Select(index => texts[index]);
}
