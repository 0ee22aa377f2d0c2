using System.Text.Json;
using CsCheck;

namespace Relate.Http.Tests.Scim;

/// <summary>
/// Filters and paths are built by the grammar, and then some are damaged, so that most get past the first token.
/// </summary>
public sealed class AnyInputTests(ScimServer server) : IClassFixture<ScimServer>
{
    private static readonly Gen<string> Names = Any(
        "userName", "displayName", "id", "active", "name", "name.givenName", "emails", "emails.primary", "addresses", "groups",
        "members", "members.value", "schemas", "meta", "meta.created", "x509Certificates", "password", "manager", "manager.value",
        ScimClient.Enterprise, $"{ScimClient.Enterprise}:division");

    private static readonly Gen<string> Lists = Any("emails", "addresses", "members", "groups", "roles", "manager");
    private static readonly Gen<string> Parts = Any("value", "type", "type", "primary", "$ref");

    private static readonly Gen<string> Tests = Gen.Select(
        Any("eq", "eq", "eq", "ne", "co", "sw", "ew", "gt", "le", "pr"),
        Any("\"work\"", "\"\"", "true", "null", "1e999", "\"2024-02-29T00:00:00Z\"", "\"\\u0000\"", "\"😀]\""),
        (comparison, value) => comparison == "pr" ? comparison : $"{comparison} {value}");

    private static readonly Gen<string> Chosen = Gen.Select(Lists, Logic(Terms(Parts), 1), (list, inner) => $"{list}[{inner}]");

    private static readonly Gen<string> Values = Any(
        "null", "\"x\"", "\"\"", "7", "true", "[]", "{}", "[[]]", "[null,\"x\"]", "[{\"value\":{}}]", "{\"primary\":\"TRUE\"}",
        "{\"value\":\"x\",\"type\":null}", "[{\"type\":\"work\"},{\"value\":\"y\"}]", "{\"manager.value\":[1]}");

    private readonly ScimClient scim = server.Scim;
    private int accepted;

    [Fact]
    public async Task Any_filter_and_sort_gives_a_page_or_a_clear_refusal()
    {
        var filters = Damaged(Logic(Gen.OneOf(Terms(Names), Chosen), 2));

        await Gen.Select(Any("", "/Users", "/Groups"), filters, Names).CheckAsync(500, async input =>
        {
            var (endpoint, filter, name) = input;
            var body = JsonSerializer.Serialize(new { filter, sortBy = name, excludedAttributes = name });
            AssertAnswered(await scim.SendJsonAsync($"POST {endpoint}/.search", body));
        });

        Assert.True(accepted > 50, $"Only {accepted} filters were run.");
    }

    [Fact]
    public async Task Any_patch_gives_a_resource_that_can_be_read_or_a_clear_refusal()
    {
        var user = $"/Users/{await scim.AddUserAsync("patched")}";
        var targets = Any(user, user, $"/Groups/{await scim.AddGroupAsync("Patched")}");
        var paths = Damaged(Gen.OneOf(Names, Chosen, Gen.Select(Chosen, Parts, (chosen, part) => $"{chosen}.{part}")));

        await Gen.Select(targets, Any("add", "replace", "remove"), paths, Values, Gen.Bool)
            .CheckAsync(600, async input =>
        {
            var (target, op, path, value, isKey) = input;
            var quoted = JsonSerializer.Serialize(path);
            var change = isKey ? $"\"value\":{{{quoted}:{value}}}" : $"\"path\":{quoted},\"value\":{value}";
            AssertAnswered(await scim.SendJsonAsync($"PATCH {target}", $$"""{"Operations":[{"op":"{{op}}",{{change}}}]}"""));
        });

        Assert.True(accepted > 50, $"Only {accepted} patches were applied.");
        Assert.Equal("200", (await scim.FindAsync("", "emails[primary eq true] or addresses.type sw 'w'")).Verdict());
    }

    [Theory]
    [InlineData("(")]
    [InlineData("not (")]
    [InlineData("type pr and ")]
    [InlineData("type pr or ")]
    [InlineData("emails[")]
    [InlineData("name.")]
    [InlineData("\"\\")]
    public async Task A_huge_filter_or_path_is_refused_briefly(string piece)
    {
        var text = JsonSerializer.Serialize($"emails[{string.Concat(Enumerable.Repeat(piece, 100_000))}");

        var search = await scim.SendJsonAsync("POST /.search", $$"""{"filter":{{text}}}""");
        var patch = await scim.SendJsonAsync(
            $"PATCH /Users/{server.Ids["ines"]}", $$"""{"Operations":[{"op":"remove","path":{{text}}}]}""");

        Assert.Equal(("400 invalidFilter", "400 invalidPath"), (search.Verdict(), patch.Verdict()));
        Assert.All([search, patch], AssertAnswered);
    }

    private static Gen<string> Any(params string[] texts) => Gen.OneOf(texts);

    private static Gen<string> Terms(Gen<string> names) => Gen.Select(names, Tests, (name, test) => $"{name} {test}");

    private static Gen<string> Logic(Gen<string> terms, int depth) => depth == 0 ? terms : Gen.OneOf(
        terms,
        Logic(terms, depth - 1).Select(inner => $"not ({inner})"),
        Gen.Select(terms, Any("and", "or"), Logic(terms, depth - 1), (left, word, right) => $"{left} {word} {right}"));

    private static Gen<string> Damaged(Gen<string> texts) => Gen.OneOf(texts, texts, Gen.Select(
        texts,
        Gen.Int[0, 999],
        Any("", "(", ")", "[", "]", "\"", "\\", ".", ":", " ", "\0", "\u2028"),
        (text, at, piece) => text.Remove(at % text.Length, 1).Insert(at % text.Length, piece)));

    private void AssertAnswered(ApiReply reply)
    {
        if (reply.Status is 200 or 204)
        {
            accepted++;
            return;
        }

        Assert.True(reply.Status is 400 or 409 && reply["scimType"] is not null, $"{reply.Status} {reply.Text}");
        Assert.InRange(reply["detail"]!.Length, 10, 600);
    }
}
