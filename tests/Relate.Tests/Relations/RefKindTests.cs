using Relate.Storage;

namespace Relate.Tests.Relations;

public sealed class RefKindTests
{
    [Theory]
    [InlineData("cascade", 1, 0)]
    [InlineData("set_null", 2, 0)]
    [InlineData("none", 2, 1)]
    public async Task A_delete_follows_a_polymorphic_ref_from_that_object_only(string onDelete, int notes, int naming)
    {
        await using var app = await StartAsync($$""" "onDelete": "{{onDelete}}" """);
        await app.CreateAsync("note", ["""{"about": "post/1"}""", """{"about": "video/1"}"""]);

        await app.DeleteAsync("clip", "1");

        Assert.Equal(notes, await app.CountAsync("note"));
        Assert.Equal(naming, await app.CountAsync("note", """{"about": "video/1"}"""));
        Assert.Empty(await app.FaultsAsync());
    }

    [Fact]
    public async Task A_polymorphic_ref_restricts_a_delete_by_default()
    {
        await using var app = await StartAsync();
        await app.CreateAsync("note", """{"about": "post/1"}""");

        await Assert.ThrowsAsync<RefConstraintException>(() => app.DeleteAsync("post", "1"));
    }

    [Theory]
    [InlineData("post/2", "REF_NOT_FOUND")]
    [InlineData("post/a/b", "REF_NOT_FOUND")]
    [InlineData("1", "VALIDATION_ERROR")]
    [InlineData("post/", "VALIDATION_ERROR")]
    [InlineData("note/1", "VALIDATION_ERROR")]
    [InlineData("clip/1", "VALIDATION_ERROR")]
    public async Task A_polymorphic_ref_must_name_a_record_of_one_of_its_objects(string value, string code)
    {
        await using var app = await StartAsync();

        var error = await Assert.ThrowsAnyAsync<RelateException>(() => app.CreateAsync("note", $$"""{"about": "{{value}}"}"""));

        Assert.Equal((code, "about"), (error.Code, error.Field));
    }

    [Fact]
    public async Task Verify_finds_a_polymorphic_ref_whose_target_is_gone()
    {
        await using var app = await StartAsync();
        await app.CreateAsync("note", """{"id": "n", "about": "post/1"}""");

        await app.WriteAsync(async work =>
            work.Transaction.Write(RowKeys.Record("post", "1"), (await work.UncheckedRows.FindAsync(app["post"], "1"))!.Json, null));

        Assert.Contains(await app.FaultsAsync(), fault => fault.Contains("The about of n", StringComparison.Ordinal));
    }

    [Fact]
    public async Task An_object_stays_among_the_targets_while_a_ref_names_one_of_its_records()
    {
        await using var app = await StartAsync();
        await app.CreateAsync("note", """{"id": "n", "about": "video/1"}""");
        await using var narrower = app.Another(Notes(""" "objects": ["post"] """));

        var refusal = await Assert.ThrowsAsync<InvalidSchemaException>(() => narrower.CountAsync("note"));

        Assert.Equal("objects.note.attributes.about", Assert.Single(refusal.Faults).Path);
    }

    [Fact]
    public async Task A_one_to_one_target_has_one_holder_at_a_time()
    {
        await using var app = await StartAsync(""" "oneToOne": true """);
        await app.CreateAsync("note", ["""{"id": "a", "about": "post/1"}""", """{"id": "b"}""", "{}"]);

        await Assert.ThrowsAsync<DuplicateRecordException>(() => app.UpdateAsync("note", "b", """{"about": "post/1"}"""));
        await app.UpdateAsync("note", "a", """{"about": null}""");
        await app.UpdateAsync("note", "b", """{"about": "post/1"}""");
        Assert.Empty(await app.FaultsAsync());
    }

    [Theory]
    [InlineData(""" "objects": [] """, "objects")]
    [InlineData(""" "objects": ["post", "vidoe"] """, "objects[1]")]
    [InlineData(""" "objects": ["video", "clip"] """, "objects")]
    [InlineData(""" "objects": ["post"], "object": "post" """, "object")]
    [InlineData(""" "object": "post", "inverse": "title" """, "inverse")]
    [InlineData(""" "object": "post", "inverse": "a.b" """, "inverse")]
    public void A_faulty_ref_is_refused(string options, string key) => Assert.Equal(
        $"objects.note.attributes.about.{key}",
        Assert.Single(Assert.Throws<InvalidSchemaException>(() => RelateSchema.Parse(Notes(options))).Faults).Path);

    private static string Notes(string options) => $$"""
        { "objects": {
          "post": { "attributes": { "title": "text" } },
          "video": { "attributes": {} },
          "clip": { "extends": "video" },
          "note": { "attributes": { "about": { "type": "ref", {{options}} } } }
        } }
        """;

    private static async Task<TestApp> StartAsync(string options = "")
    {
        var app = await TestApp.StartAsync(Notes($""" "objects": ["post", "video"], {options}"""));
        await app.CreateAsync("post", """{"id": "1"}""");
        await app.CreateAsync("clip", """{"id": "1"}""");
        return app;
    }
}
