using Relate.Model;

namespace Relate.Tests.Rules;

public sealed class CatalogueTests(RuleBench bench) : IClassFixture<RuleBench>
{
    /// <summary>The type of <c>v</c>, its rules, a record that passes, one that fails, and the end of the message.</summary>
    public static TheoryData<string, string, string, string, string> Cases { get; } = new()
    {
        { "text", "required", "{'v':'x'}", "{'v':''}", "is required." },
        { "json", "required", "{'v':false}", "{'v':[]}", "is required." },
        { "text", "accepted", "{'v':'on'}", "{'v':'no'}", "must be accepted." },
        { "boolean", "accepted", "{'v':true}", "{}", "must be accepted." },
        { "text", "required_if:a,x,y", "{'a':'z'}", "{'a':'y'}", "is required when a is x or y." },
        { "text", "required_unless:n,1", "{'n':1.0}", "{'n':2}", "is required unless n is 1." },
        { "text", "required_with:a,b", "{'a':''}", "{'b':'x'}", "is required when a or b is given." },
        { "text", "required_with_all:a,b", "{'a':'x'}", "{'a':'x','b':'x'}", "is required when a and b are given." },
        { "text", "required_without:a,b", "{'a':'x','b':'x'}", "{'a':'x'}", "is required when a or b is empty." },
        { "text", "required_without_all:a,b", "{'a':'x'}", "{}", "is required when a and b are empty." },
        { "text", "confirmed:a", "{'a':'x','v':'x'}", "{'a':'x'}", "must match a." },
        { "text", "different:a", "{'a':'x','v':'y'}", "{'a':'x','v':'x'}", "must not match a." },
        { "number", "in:1,2", "{'v':2.0}", "{'v':3}", "must be one of: 1, 2." },
        { "text", @"in:a\,b,c", "{'v':'a,b'}", "{'v':'a'}", "must be one of: a,b, c." },
        { "email", "not_in:root@x.io", "{'v':'ada@x.io'}", "{'v':'Root@x.io'}", "must not be one of: root@x.io." },
        { "text", "min:2", "{'v':'ab'}", "{'v':'😀'}", "must have at least 2 characters." },
        { "json", "max:1", "{'v':[1]}", "{'v':{'a':1,'b':2}}", "must have at most 1 entry." },
        { "number", "greater_than:0.1", "{'v':0.10000000000000000001}", "{'v':0.1}", "must be more than 0.1." },
        { "number", "less_than:0", "{'v':-1}", "{'v':0}", "must be less than 0." },
        { "text", "equal:2", "{'v':'ab'}", "{'v':'abc'}", "must have exactly 2 characters." },
        { "number", "not_equal:0", "{'v':1}", "{'v':0}", "must be other than 0." },
        { "number", "between:1,3", "{'v':3}", "{'v':3.1}", "must be between 1 and 3." },
        { "json", "not_between:1,2", "{'v':[]}", "{'v':[1,2]}", "must not have between 1 and 2 entries." },
        { "text", "alpha", "{'v':'José'}", "{'v':'a1'}", "should only contain alphabetic characters." },
        { "text", "alpha_num", "{'v':'a1'}", "{'v':'a-1'}", "should only contain alpha-numeric characters." },
        { "text", "alpha_dash", "{'v':'a-1_'}", "{'v':'a b'}", "characters, dashes, and underscores." },
        { "text", "email", "{'v':'a@b.io'}", "{'v':'a@'}", "such as ada@example.com." },
        { "text", "url", "{'v':'https://a.io'}", "{'v':'mailto:a@b.io'}", "http or https URL." },
        { "text", "uri", "{'v':'mailto:a@b.io'}", "{'v':'/etc/hosts'}", "must be an absolute URI." },
        { "text", "phone", "{'v':'+1 (555) 010-0100 x12'}", "{'v':'555'}", "such as +1 (555) 010-0100." },
        { "text", "regex:/^(a|b)+$/i|max:3", "{'v':'aB'}", @"{'v':'a\n'}", "must match /^(a|b)+$/i." },
        { "text", @"regex:/^\d\|x$/", "{'v':'x'}", "{'v':'٣'}", @"must match /^\d|x$/." },
        { "json", "array", "{'v':[]}", "{'v':{}}", "must be an array." },
        { "json", "object", "{'v':[]}", "{'v':'{}'}", "must be an object." },
        { "json", "string", "{'v':'1'}", "{'v':1}", "must be text." },
        { "json", "number", "{'v':1}", "{'v':'1'}", "must be a number." },
        { "json", "boolean", "{'v':false}", "{'v':0}", "must be true or false." },
        { "text", "whole", "{'v':'12.0'}", "{'v':'1.5'}", "must be a whole number." },
        { "text", "numeric", "{'v':'1.5 kg'}", "{'v':'kg'}", "must be numeric." },
        { "text", "numeric|min:10", "{'v':'11'}", "{'v':'0000000009'}", "must be at least 10." },
        { "text", "yesno", "{'v':'N'}", "{'v':'maybe'}", "must be a yes or a no." },
        { "json", "date_like", "{'v':0}", "{'v':'2023-02-29'}", "must be a valid date." },
        { "date", "after:today", "{'v':'2024-06-16'}", "{'v':'2024-06-15T23:59:59.999Z'}", "must be after today." },
        { "date", "after_on:tomorrow", "{'v':'2024-06-16'}", "{'v':'2024-06-15T23:59Z'}", "on or after tomorrow." },
        { "date", "before:yesterday", "{'v':'2024-06-13T23:59Z'}", "{'v':'2024-06-14'}", "must be before yesterday." },
        { "text", "before_on:01/02/2024", "{'v':'2024-01-02T23:00Z'}", "{'v':'1/3/2024'}", "on or before 01/02/2024." },
        { "text", "after:start", "{'v':'soon','start':0}", "{'v':'1970-01-01','start':0}", "must be after start." },
        { "date", "after:-1 day", "{'v':'2024-06-14T12:01Z'}", "{'v':'2024-06-14T12:00Z'}", "must be after -1 day." },
        { "text", "exists:tags,name", "{'v':'Red'}", "{'v':'Blue'}", "must be the name of an existing tag." },
        { "text", "exists:tag,id", "{'v':'red'}", "{'v':'no such'}", "must be the id of an existing tag." },
        { "text", "unique:item,a", "{'v':'free'}", "{'v':'taken'}", "must be unique, and another item has this a." },
        { "json", "contains:k,1", "{'v':[{'k':2},{'k':1}]}", "{'v':[{'k':2},3]}", "must contain a record whose k is 1." },
        { "ref", "not_contains:name,Red", "{}", "{'v':'red'}", "must not contain a record whose name is Red." },
        { "ref", "model", "{'v':'red'}", "{'v':'blue'}", "must be a tag record." },
        { "json", "model:tag", "{'v':{'name':'x'}}", "{'v':{'title':'x'}}", "must be a tag record." },
        { "json", "validate:tag", "{'v':[{'name':'x'}]}", "{'v':[{'name':'x'},{}]}", "Entry 2: name is required." },
        { "ref", "validate", "{'v':'red'}", "{'v':'blue'}", "must hold only valid tags." },
        { "text", @"if:alpha\|min:2|max:3", "{'v':'1234'}", "{'v':'abcd'}", "must have at most 3 characters." },
        { "text", @"if_any:alpha\|numeric|max:3", "{'v':'a-bc'}", "{'v':'abcd'}", "must have at most 3 characters." },
        { "text", @"if_not:alpha\|numeric|max:3", "{'v':'abcd'}", "{'v':'a-bc'}", "must have at most 3 characters." },
        { "text", "if:n:min:18|required", "{}", "{'n':18}", "is required." },
        { "text", "if_valid:mail|required", "{'v':'x'}", "{'mail':'a@b.io'}", "is required." },
        { "text", "trim|max:1", "{'v':' a '}", "{'v':' ab'}", "must have at most 1 character." },
        { "number", "abs|max:2", "{'v':-2}", "{'v':-3}", "must be at most 2." },
        { "number", "ceil|equal:-1", "{'v':-1.9}", "{'v':-0.9}", "must be exactly -1." },
        { "number", "floor|equal:-2", "{'v':-1.1}", "{'v':-1}", "must be exactly -2." },
        { "text", "round|equal:3", "{'v':'2.5'}", "{'v':'2.49'}", "must be exactly 3." },
        { "number", "mod:0.05|equal:0", "{'v':1.15}", "{'v':1.16}", "must be exactly 0." },
        { "date", "startOfDay|before:now", "{'v':'2024-06-15T18:00Z'}", "{'v':'2024-06-16'}", "must be before now." },
        { "date", "endOfDay|after:now", "{'v':'2024-06-15'}", "{'v':'2024-06-14T23:00Z'}", "must be after now." },
        { "text", "base64|in:w6k=", "{'v':'é'}", "{'v':'e'}", "must be one of: w6k=." },
        { "text", "unbase64", "{'v':'w6k='}", "{'v':'/w=='}", "must be UTF-8 text in Base64." },
        { "json", "filter|required", "{'v':[null,0]}", "{'v':{'a':null}}", "is required." },
        { "text", "if:in:none|null|required", "{'v':'some'}", "{'v':'none'}", "is required." },
        { "email", "trim|apply", "{'v':' a@b.io '}", "{'v':' a@ '}", "such as ada@example.com." },
    };

    [Theory]
    [MemberData(nameof(Cases))]
    public async Task A_rule_passes_one_record_and_fails_another(
        string type, string rules, string good, string bad, string message)
    {
        var (passing, failing) = (await bench.TryAsync(type, rules, good), await bench.TryAsync(type, rules, bad));

        Assert.True(passing.Passed, passing.Text);
        Assert.False(failing.Passed);
        Assert.StartsWith("v ", failing.Text, StringComparison.Ordinal);
        Assert.EndsWith(message, failing.Text, StringComparison.Ordinal);
    }

    [Fact]
    public void Every_rule_has_a_case()
    {
        var tried = Cases.SelectMany(row => RuleText.Rules(row.Data.Item2)).Select(rule => RuleText.Parts(rule).Name);

        Assert.Empty(ChainReader.Names.Except(tried));
    }

    [Theory]
    [InlineData("text", "trim", "' a '", "' a '")]
    [InlineData("text", "trim|apply", "' a '", "'a'")]
    [InlineData("text", "trim|apply|base64", "' a '", "'a'")]
    [InlineData("text", "numeric|apply", "'007'", "'007'")]
    [InlineData("text", "abs|apply", "'-1.50'", "'1.5'")]
    [InlineData("number", "round|apply", "-2.5", "-2")]
    [InlineData("number", "mod:3|apply", "-7", "-1")]
    [InlineData("date", "endOfDay|apply", "'9999-12-31'", "'9999-12-31T23:59:59.999Z'")]
    [InlineData("json", "filter|apply", "{'a':null,'b':[null]}", "{'b':[null]}")]
    [InlineData("json", "trim|apply", "' a '", "'a'")]
    [InlineData("text", "trim|if_not:required|null", "'  '", "null")]
    public async Task Only_apply_and_null_change_what_is_stored(string type, string rules, string sent, string stored) =>
        Assert.Equal((true, stored), await bench.TryAsync(type, rules, $"{{'v':{sent}}}"));

    [Theory]
    [InlineData("+1500 ms", "2024-06-15T12:00:01.500Z")]
    [InlineData("-1 s", "2024-06-15T11:59:59Z")]
    [InlineData("2 min", "2024-06-15T12:02Z")]
    [InlineData("+3hr", "2024-06-15T15:00Z")]
    [InlineData("-2 days", "2024-06-13T12:00Z")]
    [InlineData("+1 wk", "2024-06-22T12:00Z")]
    [InlineData("-4 month", "2024-02-15T12:00Z")]
    [InlineData("-18 yr", "2006-06-15T12:00Z")]
    public async Task A_relative_date_is_one_instant(string expression, string instant)
    {
        Assert.True(
            (await bench.TryAsync("date", $"after_on:{expression}|before_on:{expression}", $"{{'v':'{instant}'}}")).Passed);
        Assert.False((await bench.TryAsync("date", $"after:{expression}", $"{{'v':'{instant}'}}")).Passed);
    }

    [Fact]
    public async Task A_pattern_that_would_backtrack_for_ever_gives_its_answer() =>
        Assert.False((await bench.TryAsync("text", "regex:/^(a+)+$/", $"{{'v':'{new string('a', 100_000)}!'}}")).Passed);
}
