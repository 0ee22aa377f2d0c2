namespace Relate.Http.Tests.Access;

public sealed class RoleTests : IAsyncLifetime
{
    private const string Schema = """
        {
          "objects": {
            "deal": {"ownedBy": "by", "attributes": {
              "by": "text", "stage": "text", "margin": "number",
              "parent": {"type": "ref", "object": "deal", "onDelete": "cascade"},
              "loose": {"type": "ref", "object": "deal", "validate": false, "onDelete": "none"},
              "score": {"type": "number", "readOnly": true},
              "pin": {"type": "text", "writeOnly": true},
              "salt": {"type": "text", "serverOnly": true}
            }},
            "renewal": {"extends": "deal", "attributes": {}},
            "memo": {"attributes": {"text": "text"}}
          },
          "api": {"routes": {"schema": true}},
          "access": {"roles": {
            "member": ["deal.*:own"],
            "reader": ["*.read"],
            "blind": ["deal.write"],
            "closer": ["deal.read", {"allow": "deal.update", "where": {"stage": {"in": ["lead", "open"]}}}],
            "partner": {"permissions": ["deal.read", "deal.update"], "hidden": ["deal.margin"]}
          }}
        }
        """;

    private TestApi api = null!;
    private ApiClient admin = null!;

    public async ValueTask InitializeAsync()
    {
        api = await TestApi.StartAsync(Schema, new() { Open = false });
        admin = await api.WithKeyAsync("admin");
        await admin.CreateAsync("/deals", """{"id": "theirs", "stage": "lead", "margin": 7, "pin": "1234"}""");
    }

    public ValueTask DisposeAsync() => api.DisposeAsync();

    [Fact]
    public async Task An_owner_is_stamped_and_only_an_admin_can_choose_another()
    {
        var member = await api.WithKeyAsync("member");
        var id = await member.IdAsync();
        var deal = await member.MustAsync("POST /deals", "{}");

        Assert.Equal(id, deal["by"]);
        Assert.Equal("403 FORBIDDEN by", await member.OutcomeAsync("POST /deals", """{"by": "someone"}"""));
        Assert.Equal("403 FORBIDDEN by", await member.OutcomeAsync($"PATCH /deals/{deal["id"]}", """{"by": null}"""));
        Assert.Equal("200", await member.OutcomeAsync($"PATCH /deals/{deal["id"]}", $$"""{"by": "{{id}}"}"""));
        Assert.Equal("404 RECORD_NOT_FOUND", await member.OutcomeAsync("GET /deals/theirs"));
        await admin.MustAsync("PATCH /deals/theirs", $$"""{"by": "{{id}}"}""");
        Assert.Equal("200", await member.OutcomeAsync("GET /deals/theirs"));
    }

    [Fact]
    public async Task Roles_merge_and_a_write_is_checked_before_and_after()
    {
        var both = await api.WithKeyAsync("member", "closer");

        Assert.Equal("403 FORBIDDEN", await both.OutcomeAsync("DELETE /deals/theirs"));
        Assert.Equal("403 FORBIDDEN", await both.OutcomeAsync("PATCH /deals/theirs", """{"stage": "won"}"""));
        Assert.Equal("200", await both.OutcomeAsync("PATCH /deals/theirs", """{"stage": "open"}"""));
        Assert.Equal("201", await both.OutcomeAsync("POST /deals", """{"stage": "won"}"""));
        await admin.MustAsync("PATCH /deals/theirs", """{"stage": "won"}""");
        Assert.Equal("403 FORBIDDEN", await both.OutcomeAsync("PATCH /deals/theirs", """{"stage": "lead"}"""));
    }

    [Fact]
    public async Task A_record_that_cannot_be_read_cannot_be_changed_or_shown_by_a_conflict()
    {
        var blind = (await api.WithKeyAsync("blind")).With("If-Match", "\"9\"");
        var owner = (await api.WithKeyAsync("blind", "member")).With("If-Match", "\"9\"");

        Assert.Equal("403 FORBIDDEN", await blind.OutcomeAsync("PATCH /deals/theirs", "{}"));
        Assert.Equal("404 RECORD_NOT_FOUND", await owner.OutcomeAsync("PATCH /deals/theirs", "{}"));
    }

    [Theory]
    [InlineData("parent")]
    [InlineData("loose")]
    public async Task A_ref_to_a_hidden_record_is_refused_as_one_to_a_missing_record_is(string attribute)
    {
        var member = await api.WithKeyAsync("member");
        var hidden = await member.SendAsync("POST /deals", $$"""{"{{attribute}}": "theirs"}""");
        var missing = await member.SendAsync("POST /deals", $$"""{"{{attribute}}": "nobody"}""");
        var own = await member.CreateAsync("/deals");

        Assert.Equal($"400 REF_NOT_FOUND {attribute}", hidden.Outcome);
        Assert.Equal(missing["error.message"], hidden["error.message"]!.Replace("theirs", "nobody"));
        Assert.Equal("201", await member.OutcomeAsync("POST /deals", $$"""{"{{attribute}}": "{{own}}"}"""));
    }

    [Fact]
    public async Task A_cascade_follows_the_schema_and_the_freed_id_opens_no_past()
    {
        var member = await api.WithKeyAsync("member");
        var own = await member.CreateAsync("/deals");
        await admin.MustAsync("PATCH /deals/theirs", $$"""{"parent": "{{own}}"}""");
        await admin.MustAsync("POST /activities", """{"record": {"object": "deal", "id": "theirs"}, "type": "call"}""");

        await member.MustAsync($"DELETE /deals/{own}");
        await member.CreateAsync("/deals", """{"id": "theirs"}""");

        Assert.Empty(await member.WalkAsync("/activities"));
    }

    [Fact]
    public async Task Field_policies_bind_even_an_admin()
    {
        Assert.DoesNotContain("pin", (await admin.MustAsync("GET /deals")).Text);
        Assert.Equal("403 FORBIDDEN pin", await admin.OutcomeAsync("GET /deals?pin=1234"));
        Assert.Equal("400 VALIDATION_ERROR score", await admin.OutcomeAsync("POST /deals", """{"score": 1}"""));
        Assert.Equal("400 VALIDATION_ERROR salt", await admin.OutcomeAsync("PATCH /deals/theirs", """{"salt": null}"""));
        Assert.Equal("2", (await admin.MustAsync("PATCH /deals/theirs", """{"pin": "1234"}"""))["_rev"]);
    }

    [Fact]
    public async Task A_field_that_a_role_hides_can_be_neither_seen_nor_probed()
    {
        var partner = await api.WithKeyAsync("partner");
        await admin.CreateAsync("/renewals", """{"margin": 8}""");
        string[] probes =
        [
            "/deals?margin=7", "/renewals?margin=8", "/deals?orderBy=margin", "/deals/count?margin[gt]=1",
            "/deals/aggregate?$sum=margin", "/deals/aggregate?$groupBy=parent.margin", """/deals?$where={"$not":{"margin":7}}""",
            "/deals?$sort=stage,-margin", "/deals?$sort=parent.parent.margin", "/deals/export?$sort=parent.margin",
            "/deals/aggregate?$groupBy=stage,parent.parent.margin", "/deals/aggregate?$max=parent.parent.margin",
        ];

        foreach (var path in probes)
        {
            Assert.Equal((path, "403 FORBIDDEN margin"), (path, await partner.OutcomeAsync($"GET {path}")));
        }

        foreach (var path in new[] { "/deals", "/renewals", "/deals/export", "/sync", "/schema", "/auth/me" })
        {
            Assert.DoesNotContain("margin", (await partner.MustAsync($"GET {path}")).Text);
        }

        Assert.Equal("403 FORBIDDEN margin", await partner.OutcomeAsync("PATCH /deals/theirs", """{"margin": 7}"""));
        Assert.Equal("200", await partner.OutcomeAsync("GET /deals?$explain=true"));
        var conflict = await partner.With("If-Match", "\"9\"").SendAsync("PATCH /deals/theirs", "{}");
        Assert.Equal(("lead", null), (conflict["error.current.stage"], conflict["error.current.margin"]));
    }

    [Theory]
    [InlineData("member", null)]
    [InlineData("reader", "7")]
    public async Task A_hidden_field_shows_only_through_a_role_that_reaches_as_far(string role, string? margin) =>
        Assert.Equal(margin, (await (await api.WithKeyAsync("partner", role)).MustAsync("GET /deals/theirs"))["margin"]);

    [Fact]
    public async Task A_caller_is_told_what_they_may_do_and_nothing_of_other_objects()
    {
        var me = await (await api.WithKeyAsync("closer")).MustAsync("GET /auth/me");

        Assert.Equal(("all", "some", "none"), (me["objects.deal.read"], me["objects.deal.update"], me["objects.deal.delete"]));
        Assert.Equal("""{"read":false,"write":true}""", me["objects.deal.fields.pin"]);
        Assert.Equal("text", me["schema.objects.deal.attributes.stage"]);
        Assert.DoesNotContain("memo", me.Text);
        Assert.DoesNotContain("salt", me.Text);
    }

    [Fact]
    public async Task A_replay_succeeds_without_its_record_once_access_has_changed()
    {
        await admin.MustAsync("PUT /admin/roles/temp", """{"permissions": ["deal.*"]}""");
        var temp = (await api.WithKeyAsync("temp")).With("Idempotency-Key", "one");
        await temp.MustAsync("PATCH /deals/theirs", """{"stage": "open"}""");
        Assert.Equal("7", (await temp.MustAsync("PATCH /deals/theirs", """{"stage": "open"}"""))["margin"]);

        await admin.MustAsync("PUT /admin/roles/temp", """{"permissions": ["deal.*"], "hidden": ["deal.margin"]}""");
        await admin.MustAsync("PATCH /deals/theirs", """{"margin": 8}""");
        var revision = (await admin.MustAsync("GET /deals/theirs"))["_rev"];

        var replay = await temp.SendAsync("PATCH /deals/theirs", """{"stage": "open"}""");

        Assert.Equal((204, "", "withheld"), (replay.Status, replay.Text, replay.Headers["Idempotent-Reply"]));
        Assert.Equal(revision, (await admin.MustAsync("GET /deals/theirs"))["_rev"]);
    }

    [Theory]
    [InlineData("""{"stage": "won"}""", "stage = \"won\"")]
    [InlineData("""{"stage": {"in": ["won", "lead"]}}""", "stage in (\"lead\", \"won\")")]
    [InlineData(
        """{"margin": {"gte": 5}, "$or": [{"stage": {"ne": null}}, {"stage": {"like": "w%"}}]}""",
        "margin >= 5 and (not (stage = null) or stage like \"w%\")")]
    public async Task An_explanation_spells_a_row_filter_once_and_in_plain_terms(string where, string expected)
    {
        await admin.MustAsync("PUT /admin/roles/temp", $$"""{"permissions": [{"allow": "deal.*", "where": {{where}}}]}""");
        var id = await (await api.WithKeyAsync("temp")).IdAsync();

        var why = await admin.MustAsync($"GET /admin/access/explain?caller={id}&object=renewal&operation=update");

        Assert.Equal($"The caller may do this only to renewals that match {expected}.", why["reason"]);
        Assert.Equal(expected, why["grants.0.filter"]);
    }

    [Fact]
    public async Task An_admin_is_told_why_a_caller_is_refused()
    {
        var id = await (await api.WithKeyAsync("member")).IdAsync();
        var question = $"GET /admin/access/explain?caller={id}&object=deal&id=theirs&operation=update";

        var refused = await admin.MustAsync(question);

        Assert.Equal(
            ("false", "deal.*:own", "false"), (refused["allowed"], refused["grants.0.permission"], refused["grants.0.matches"]));
        Assert.Contains("404", refused["reason"]);
        Assert.Equal("true", (await admin.MustAsync($"{question}&roles=closer"))["allowed"]);
        Assert.Equal(
            "false", (await admin.MustAsync($"GET /admin/access/explain?caller={id}&permission=scim.provision"))["allowed"]);
    }
}
