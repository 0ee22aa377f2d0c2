using System.Text.Json.Nodes;
using CsCheck;

namespace Relate.Tests.Queries;

internal abstract record Step;

internal sealed record PutStep(string Id, string Attributes, bool IsNew, int Milliseconds) : Step;

internal sealed record DeleteStep(string Id) : Step;

internal sealed record OwnerStep(string Id, bool IsDelete) : Step;

internal sealed record QueryStep(string Filter, string OrderBy, bool Descending, int Limit, int Offset) : Step;

/// <summary>Random writes and queries over few values, so that they tie, collide and match.</summary>
internal static class ModelSteps
{
    private static readonly string Long = new('x', 300);
    private static readonly string[] Owners = ["o1", "o2", "o3", "o"];

    private static readonly Gen<string> ItemId = Gen.Int[0, 39].Select(number => number % 2 == 0 ? $"i{number}" : $"I.{number}");
    private static readonly Gen<string> OwnerId = Gen.OneOf(Owners);

    private static readonly Dictionary<string, Gen<string>> Values = new()
    {
        ["title"] = Texts("", "a", "A", "ab", "a b", "b", "é", "\uFFFD", "🚀", "a🚀", Long, Long + "a", Long + "b", Long + "é"),
        ["amount"] = Gen.OneOf("-1000", "-2.5", "-2", "0", "0.10", "0.1", "2", "10", "9007199254740993", "9007199254740992"),
        ["flag"] = Gen.OneOf("true", "false"),
        ["due"] = Texts("0001-01-01T00:00:00.000Z", "1969-12-31T23:59:59.999Z", "2024-02-29T00:00:00.000Z"),
        ["stage"] = Texts("lead", "won", "lost"),
        ["mail"] = Gen.Int[0, 59].Select(number => $"\"{(number % 2 == 0 ? 'm' : 'M')}{number / 2}@example.com\""),
        ["owner"] = OwnerId.Select(Quote),
        ["helper"] = OwnerId.Select(Quote),
    };

    private static readonly Dictionary<string, Gen<string>> Operands = new(Values)
    {
        ["id"] = ItemId.Select(Quote),
        ["createdAt"] = Gen.Int[0, 60].Select(milliseconds => $"\"2000-01-01T00:00:00.{milliseconds:D3}Z\""),
    };

    private static readonly Gen<string> FieldName = Gen.OneOf(Operands.Keys.Concat(["stage", "title", "owner"]).ToArray());

    /// <summary>Some records are too large to be copied into their index rows.</summary>
    private static readonly Gen<string> Attributes =
        from entries in Values.Aggregate(Gen.Const(""), (rest, pair) => rest.Select(Entry(pair.Key, pair.Value), string.Concat))
        from padding in Gen.OneOf(0, 0, 0, 3000)
        select $$"""{{{entries}} "padding": "{{new string('p', padding)}}"}""";

    private static readonly Gen<string> Pattern = Texts("a%", "%B", "_", "a_", "%_b", "%x%x_", "%", "%_%_%");

    private static readonly Gen<string> Term = FieldName.SelectMany(name =>
        Gen.Frequency(
            (3, OrNull(Operands[name]).Select(value => $"\"eq\": {value}")),
            (3, Gen.OneOf("gt", "gte", "lt", "lte").Select(Operands[name], (test, value) => $"\"{test}\": {value}")),
            (2, OrNull(Operands[name]).Array[0, 4].Select(values => $"\"in\": [{string.Join(',', values)}]")),
            (1, OrNull(Operands[name]).Select(value => $"\"ne\": {value}")),
            (1, Gen.OneOf("\"null\": true", "\"null\": false")),
            (name == "title" ? 2 : 0, Pattern.Select(like => $"\"like\": {like}")))
        .Select(test => $$"""{"{{name}}": { {{test}} } }"""));

    private static readonly Gen<string> Filter = Gen.Recursive<string>((depth, inner) => depth == 2 ? Term : Gen.Frequency(
        (3, Term),
        (3, inner.Array[0, 3].Select(parts => $$"""{"$and": [{{string.Join(',', parts)}}]}""")),
        (2, inner.Array[1, 3].Select(parts => $$"""{"$or": [{{string.Join(',', parts)}}]}""")),
        (1, inner.Select(part => $$"""{"$not": {{part}} }"""))));

    private static readonly Gen<Step> Create =
        ItemId.Select(Attributes, Gen.Int[0, 2], Step (id, json, wait) => new PutStep(id, json, true, wait));

    private static readonly Gen<Step> Query =
        from filter in Filter
        from order in FieldName.Select(Gen.Bool)
        from page in Gen.Int[1, 7].Select(Gen.Int[0, 5])
        select (Step)new QueryStep(filter, order.Item1, order.Item2, page.Item1, page.Item2);

    private static readonly Gen<Step> Any = Gen.Frequency(
        (4, Create),
        (4, ItemId.Select(Attributes, Step (id, json) => new PutStep(id, json, IsNew: false, 1))),
        (1, ItemId.Select(Step (id) => new DeleteStep(id))),
        (1, OwnerId.Select(Gen.Int[0, 3], Step (id, draw) => new OwnerStep(id, IsDelete: draw == 0))),
        (24, Query));

    public static Gen<Step[]> Run { get; } = Create.Array[45].Select(
        Any.Array[120], Step[] (first, rest) => [.. Owners.Select(id => new OwnerStep(id, false)), .. first, .. rest]);

    private static string Quote(string text) => JsonValue.Create(text).ToJsonString();

    private static Gen<string> Texts(params string[] texts) => Gen.OneOf(Array.ConvertAll(texts, Quote));

    private static Gen<string> OrNull(Gen<string> value) => Gen.Frequency((6, value), (1, Gen.Const("null")));

    private static Gen<string> Entry(string name, Gen<string> value) =>
        Gen.Frequency((4, OrNull(value).Select(json => $"\"{name}\": {json},")), (1, Gen.Const("")));
}
