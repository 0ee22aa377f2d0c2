namespace Relate.Http.Tests.Scim;

public sealed class ProvisionedAccessTests(LocalIssuer issuer) : IClassFixture<LocalIssuer>
{
    private const string Deactivate = "{'op':'replace','path':'active','value':false}";
    private const string Activate = "{'op':'replace','path':'active','value':true}";

    [Fact]
    public async Task Provisioning_needs_its_own_permission_and_gives_no_other()
    {
        await using var api = await StartAsync();
        var directory = await api.WithKeyAsync("directory");
        var group = await new ScimClient(directory).AddGroupAsync("Staff");

        Assert.Equal("401", (await new ScimClient(api).SendAsync("GET /Users")).Verdict());
        Assert.Equal("403", (await new ScimClient(await api.WithKeyAsync("editor")).SendAsync("POST /Users", "{")).Verdict());
        Assert.Equal("501", (await new ScimClient(directory).SendAsync("GET /Me")).Verdict());
        Assert.Equal(403, (await directory.SendAsync("GET /notes")).Status);
        Assert.Equal(403, (await directory.SendAsync($"PUT /admin/groups/{group}/roles", """{"roles": ["admin"]}""")).Status);
    }

    [Fact]
    public async Task A_provisioned_user_signs_in_as_themselves_and_is_locked_out_at_once_on_every_instance()
    {
        await using var api = await StartAsync();
        await using var second = await StartAsync(api.Store);
        var scim = new ScimClient(await api.WithKeyAsync("directory"));
        var objectId = Guid.NewGuid();
        var id = await scim.AddUserAsync("noor@kiln.test", $"'externalId':'{objectId}','displayName':'Noor','roles':['admin']");
        var noor = second.As(issuer.Token(objectId));

        var me = await noor.MustAsync("GET /auth/me");
        Assert.Equal((id, "Noor", """["member"]"""), (me["id"], me["name"], me["roles"]));
        Assert.Equal("noor@kiln.test", (await new ScimClient(noor).MustAsync("GET /Me"))["userName"]);

        await scim.MustAsync($"PUT /Users/{id}", "{'userName':'noor@kiln.test','active':false}");
        Assert.Equal(403, (await noor.SendAsync("GET /notes")).Status);

        await scim.PatchAsync($"/Users/{id}", Activate);
        var later = DateTimeOffset.UtcNow.AddSeconds(2).ToUnixTimeSeconds();
        Assert.Equal(401, (await noor.SendAsync("GET /notes")).Status);
        Assert.Equal(id, await second.As(issuer.Token(objectId, ("iat", later))).IdAsync());
    }

    [Fact]
    public async Task Without_an_object_id_only_a_name_that_Entra_vouches_for_finds_the_user_and_only_once()
    {
        await using var api = await StartAsync();
        var scim = new ScimClient(await api.WithKeyAsync("directory"));
        var (ola, pia) = (await scim.AddUserAsync("Ola@kiln.test"), await scim.AddUserAsync("pia@kiln.test"));

        Assert.NotEqual(ola, await SignInAsync(("email", "ola@kiln.test"), ("preferred_username", "ola@kiln.test")));
        Assert.Equal(ola, await SignInAsync(("upn", "ola@KILN.test")));
        Assert.NotEqual(ola, await SignInAsync(("upn", "ola@kiln.test")));
        Assert.Equal(pia, await SignInAsync(("email", "pia@kiln.test"), ("xms_edov", true)));

        Task<string> SignInAsync(params (string, object?)[] claims) => api.As(issuer.Token(Guid.NewGuid(), claims)).IdAsync();
    }

    [Fact]
    public async Task Someone_who_signed_in_first_is_taken_over_and_an_admins_ban_outlasts_the_directory()
    {
        await using var api = await StartAsync();
        var (admin, scim) = (await api.WithKeyAsync("admin"), new ScimClient(await api.WithKeyAsync("directory")));
        var objectId = Guid.NewGuid();
        var id = await api.As(issuer.Token(objectId)).IdAsync();

        Assert.Equal(id, await scim.AddUserAsync("early", $"'externalId':'{objectId}'"));
        var twin = await scim.SendAsync("POST /Users", $"{{'userName':'twin','externalId':'{objectId}'}}");
        Assert.Equal("409 uniqueness", twin.Verdict());

        await admin.MustAsync($"POST /admin/users/{id}/ban");
        await scim.PatchAsync($"/Users/{id}", Deactivate);
        Assert.Equal("false", (await scim.PatchAsync($"/Users/{id}", Activate))["active"]);

        var group = await scim.AddGroupAsync("Left", id);
        await admin.MustAsync($"DELETE /admin/users/{id}");
        Assert.Equal("404", (await scim.SendAsync($"GET /Users/{id}")).Verdict());
        Assert.Empty(await scim.MembersAsync(group));
    }

    [Theory]
    [InlineData("ban")]
    [InlineData("unban", "ban")]
    public async Task A_directory_cannot_lift_a_ban_that_an_admin_made_after_its_own(params string[] acts)
    {
        await using var api = await StartAsync();
        var (admin, scim) = (await api.WithKeyAsync("admin"), new ScimClient(await api.WithKeyAsync("directory")));
        var id = await scim.AddUserAsync("leaver", "'active':false");

        foreach (var act in acts)
        {
            await admin.MustAsync($"POST /admin/users/{id}/{act}");
        }

        Assert.Equal("false", (await scim.PatchAsync($"/Users/{id}", Activate))["active"]);
    }

    [Fact]
    public async Task A_directory_cannot_hand_an_admin_to_someone_else()
    {
        await using var api = await StartAsync();
        var (admin, scim) = (await api.WithKeyAsync("admin"), new ScimClient(await api.WithKeyAsync("directory")));
        var id = await scim.AddUserAsync("chief@kiln.test");
        await admin.MustAsync($"POST /admin/users/{id}/roles", """{"role": "admin"}""");
        var relink = $"{{'op':'add','path':'externalId','value':'{Guid.NewGuid()}'}}";

        Assert.Equal("403", (await scim.TryPatchAsync($"/Users/{id}", relink)).Verdict());
        Assert.Equal("403", (await scim.SendAsync($"PUT /Users/{id}", "{'userName':'else@kiln.test'}")).Verdict());
        await scim.PatchAsync($"/Users/{id}", "{'op':'add','value':{'emails':['else@kiln.test'],'displayName':'Chief'}}");
        var user = await admin.MustAsync($"GET /admin/users/{id}");
        Assert.Equal(("Chief", "chief@kiln.test"), (user["user.name"], user["user.email"]));
        await new ScimClient(admin).PatchAsync($"/Users/{id}", relink);
    }

    [Fact]
    public async Task A_role_lasts_as_long_as_some_group_gives_it()
    {
        await using var api = await StartAsync();
        var (admin, scim) = (await api.WithKeyAsync("admin"), new ScimClient(await api.WithKeyAsync("directory")));
        var objectId = Guid.NewGuid();
        var id = await scim.AddUserAsync("rui", $"'externalId':'{objectId}'");
        var (first, second) = (await scim.AddGroupAsync("First", id), await scim.AddGroupAsync("Second"));
        var statuses = new List<int>();

        await NoteAsync(admin.MustAsync($"PUT /admin/groups/{second}/roles", """{"roles": ["editor"]}"""));
        await NoteAsync(admin.MustAsync($"PUT /admin/groups/{first}/roles", """{"roles": ["editor"]}"""));
        await NoteAsync(scim.PatchAsync($"/Groups/{second}", $"{{'op':'add','path':'members','value':[{{'value':'{id}'}}]}}"));
        await NoteAsync(scim.PatchAsync($"/Groups/{first}", "{'op':'remove','path':'members'}"));
        await NoteAsync(scim.MustAsync($"DELETE /Groups/{second}"));

        Assert.Equal([403, 201, 201, 201, 403], statuses);
        Assert.Equal("""["editor"]""", (await admin.MustAsync($"GET /admin/groups/{first}/roles"))["roles"]);
        Assert.Equal(400, (await admin.SendAsync($"PUT /admin/groups/{first}/roles", """{"roles": ["editr"]}""")).Status);

        async Task NoteAsync(Task change)
        {
            await change;
            statuses.Add((await api.As(issuer.Token(objectId)).SendAsync("POST /notes", "{}")).Status);
        }
    }

    [Fact]
    public async Task A_workspace_can_be_named_in_the_url()
    {
        await using var api = await StartAsync();
        var admin = await api.WithKeyAsync("admin");
        var key = api.As((await admin.MustAsync("POST /admin/workspaces", """{"name": "acme"}"""))["adminKey"]!);

        var made = await new ScimClient(key, "/scim/workspaces/acme/v2").MustAsync("POST /Users", "{'userName':'sam'}");

        Assert.Equal($"{api.Root}/scim/workspaces/acme/v2/Users/{made["id"]}", made["meta.location"]);
        Assert.Equal("1", (await new ScimClient(key.In("acme")).MustAsync("GET /Users"))["totalResults"]);
        Assert.Equal("0", (await new ScimClient(admin).MustAsync("GET /Users"))["totalResults"]);
        Assert.Equal("401", (await new ScimClient(admin, "/scim/workspaces/acme/v2").SendAsync("GET /Users")).Verdict());
    }

    [Fact]
    public async Task The_command_line_serves_verifies_backs_up_and_restores_a_directory()
    {
        using var folder = new TempFolder();
        await File.WriteAllTextAsync(folder.PathOf("relate.json"), ScimClient.Schema);
        string[] Store(string name) => ["--schema", folder.PathOf("relate.json"), "--store", folder.PathOf(name)];
        await using var api = await RelateTool.ServeAsync(["--open", .. Store("one.db")]);
        var scim = new ScimClient(api);
        await scim.AddGroupAsync("Kept", await scim.AddUserAsync("uma"));

        Assert.Equal(0, (await RelateTool.RunAsync(["backup", folder.PathOf("all.zip"), .. Store("one.db")])).ExitCode);
        Assert.Equal(0, (await RelateTool.RunAsync(["restore", folder.PathOf("all.zip"), .. Store("two.db")])).ExitCode);
        var verified = await RelateTool.RunAsync(["verify", .. Store("two.db")]);

        Assert.True(verified.ExitCode == 0, verified.Output);
        await using var restored = await RelateTool.ServeAsync(["--open", .. Store("two.db")]);
        Assert.Equal(
            "Kept", (await new ScimClient(restored).FindAsync("/Users", "userName eq 'uma'"))["Resources.0.groups.0.display"]);
    }

    private Task<TestApi> StartAsync(TestStore? store = null) =>
        TestApi.StartAsync(ScimClient.Schema, new() { Open = false, Settings = issuer.Settings(), Store = store });
}
