namespace Relate.Http.Tests.Scim;

/// <summary>The kinds of write in RFC 7644 sections 3.3 to 3.14, on the kinds of resource in RFC 7643 section 8.</summary>
public sealed class WriteTests(ScimServer server) : IClassFixture<ScimServer>, IAsyncDisposable
{
    private const string Work = "{'value':'w@a.test','type':'work','primary':true}";
    private const string Home = "{'value':'h@a.test','type':'home'}";
    private const string Demoted = "{'value':'w@a.test','type':'work','primary':false}";

    private readonly ScimClient scim = server.Scim;
    private readonly List<string> created = [];

    /// <summary>Frees the addresses for the next test's user.</summary>
    public async ValueTask DisposeAsync() => await Task.WhenAll(created.Select(user => scim.SendAsync($"DELETE {user}")));

    [Fact]
    public async Task A_full_user_comes_back_as_sent_less_what_cannot_be_set()
    {
        Dictionary<string, string> sent = new()
        {
            ["userName"] = "'Mirela@orchard.test'",
            ["name"] = "{'formatted':'Dr Mirela A Popa II','familyName':'Popa','middleName':'A','honorificSuffix':'II'}",
            ["profileUrl"] = "'https://orchard.test/mirela'",
            ["timezone"] = "'Europe/Bucharest'",
            ["emails"] = $"[{Work},{Home}]",
            ["addresses"] = "[{'type':'work','streetAddress':'4 Plum Row\\nGate B','country':'RO','primary':true}]",
            ["photos"] = "[{'value':'https://orchard.test/m.png','type':'photo'}]",
            ["x509Certificates"] = "[{'value':'AQIDBA=='}]",
            [ScimClient.Enterprise] = "{'employeeNumber':'88','costCenter':'7','manager':{'value':'m1','$ref':'../Users/m1'}}",
        };
        var body = string.Join(',', sent.Select(pair => $"'{pair.Key}':{pair.Value}"));

        var made = await scim.MustAsync("POST /Users", $"{{{body},'id':'mine','password':'pl4nt','groups':[{{'value':'g'}}]}}");
        created.Add($"/Users/{made["id"]}");

        Assert.All(sent, pair => Assert.Equal(pair.Value, made.Attribute(pair.Key)));
        Assert.Equal((201, "application/scim+json"), (made.Status, made.Headers["Content-Type"]));
        Assert.Equal((made["meta.location"], made["meta.version"]), (made.Headers["Location"], made.Headers["ETag"]));
        Assert.Equal((null, null, ScimClient.Enterprise), (made["password"], made["groups"], made["schemas.1"]));
        Assert.Equal(made.Text, (await scim.MustAsync($"GET /Users/{made["id"]}")).Text);
        Assert.Equal("409 uniqueness", (await scim.SendAsync("POST /Users", "{'userName':'mirela@ORCHARD.test'}")).Verdict());
    }

    [Theory]
    [InlineData($"'op':'add','value':{{'emails':[{Home}],'nickname':'Mo'}}", "emails", $"[{Work},{Home}]")]
    [InlineData("'op':'add','value':{'nickname':'Mo'}", "nickName", "'Mo'")]
    [InlineData("'op':'add','path':'emails','value':{'primary':'True'}", "emails", $"[{Demoted},{Home},{{'primary':true}}]")]
    [InlineData($"'op':'replace','path':'emails','value':[{Home}]", "emails", $"[{Home}]")]
    [InlineData("'op':'replace','path':'emails[type pr]','value':{'type':'x'}", "emails", "[{'type':'x'},{'type':'x'}]")]
    [InlineData("'op':'replace','path':'emails[type eq \\'work\\'].primary','value':false", "emails", $"[{Demoted},{Home}]")]
    [InlineData("'op':'remove','path':'emails[type eq \\'work\\' and value ew \\'a.test\\']'", "emails", $"[{Home}]")]
    [InlineData("'op':'remove','path':'emails[type eq \\'other\\']'", "emails", $"[{Work},{Home}]")]
    [InlineData("'op':'remove','path':'emails','value':[{'value':'H@a.test'}]", "emails", $"[{Work}]")]
    [InlineData("'op':'remove','path':'emails'", "emails", null)]
    [InlineData("'op':'add','path':'ims[type eq \\'irc\\'].value','value':'mo'", "ims", "[{'type':'irc','value':'mo'}]")]
    [InlineData("'op':'replace','path':'name','value':{'GIVENNAME':'C'}", "name", "{'givenName':'C','familyName':'B'}")]
    [InlineData("'OP':'Replace','Value':{'name.familyName':null}", "name", "{'givenName':'A'}")]
    [InlineData($"'op':'add','value':{{'{ScimClient.Enterprise}:division':5}}", ScimClient.Enterprise, "{'division':'5'}")]
    public async Task A_patch_changes_what_its_path_names(string operation, string attribute, string? expected) =>
        Assert.Equal(expected, (await scim.PatchAsync(await NewUserAsync(), $"{{{operation}}}")).Attribute(attribute));

    [Theory]
    [InlineData("'op':'remove'", "400 noTarget")]
    [InlineData("'op':'replace','path':'emails[value co \\'zz\\'].type','value':'x'", "400 noTarget")]
    [InlineData("'op':'move','path':'title'", "400 invalidSyntax")]
    [InlineData("'op':'add','path':'shoeSize','value':1", "400 invalidPath")]
    [InlineData($"'op':'add','path':'{ScimClient.Enterprise}:shoeSize','value':1", "400 invalidPath")]
    [InlineData("'op':'add','path':'emails[type eq','value':1", "400 invalidPath")]
    [InlineData("'op':'replace','path':'id','value':'x'", "400 mutability")]
    [InlineData("'op':'add','path':'groups','value':[{'value':'x'}]", "400 mutability")]
    [InlineData("'op':'replace','path':'active','value':'perhaps'", "400 invalidValue")]
    [InlineData("'op':'remove','path':'userName'", "400 mutability")]
    [InlineData("'op':'replace','path':'userName','value':null", "400 mutability")]
    [InlineData("'op':'replace','path':'userName','value':' '", "400 invalidValue")]
    [InlineData("'op':'replace','value':{'id':'another'}", "400 mutability")]
    [InlineData("'op':'add','value':{'groups':[{'value':'x'}]}", "400 mutability")]
    [InlineData("'op':'add','path':'manager.displayName','value':'Boss'", "400 mutability")]
    [InlineData("'op':'replace','path':'emails[type eq \\'other\\']','value':{'value':'o@a.test'}", "400 noTarget")]
    [InlineData("'op':'replace','path':'emails','value':[{'address':'o@a.test'}]", "400 invalidValue")]
    [InlineData("'op':'replace','path':'emails[type pr]','value':{'address':'o@a.test'}", "400 invalidValue")]
    [InlineData("'op':'replace','path':'userName','value':'KWAME'", "409 uniqueness")]
    public async Task A_patch_with_a_bad_operation_changes_nothing(string operation, string verdict)
    {
        var user = await NewUserAsync();
        var before = await scim.MustAsync($"GET {user}");

        var reply = await scim.TryPatchAsync(user, "{'op':'add','path':'title','value':'New'}", $"{{{operation}}}");

        Assert.Equal(verdict, reply.Verdict());
        Assert.Equal(before.Text, (await scim.MustAsync($"GET {user}")).Text);
    }

    [Fact]
    public async Task Versions_guard_writes_and_save_reads()
    {
        var user = await NewUserAsync();
        var first = (await scim.MustAsync($"GET {user}")).Headers["ETag"];
        Assert.Equal(304, (await scim.With("If-None-Match", first).SendAsync($"GET {user}")).Status);

        var put = await scim.With("If-Match", first).MustAsync($"PUT {user}", "{'userName':'replaced','roles':[]}");
        Assert.Equal("active id meta schemas userName", put.Json.Keys());
        Assert.Equal("412", (await scim.With("If-Match", first).SendAsync($"DELETE {user}")).Verdict());

        var group = await scim.AddGroupAsync("Versioned", put["id"]!);
        var held = scim.With("If-None-Match", (await scim.MustAsync($"GET /Groups/{group}")).Headers["ETag"]);
        Assert.Equal(200, (await scim.With("If-None-Match", put.Headers["ETag"]).SendAsync($"GET {user}")).Status);
        await scim.MustAsync($"DELETE {user}");
        Assert.Empty(await held.MembersAsync(group));
        Assert.Equal("404", (await scim.SendAsync($"GET {user}")).Verdict());
    }

    [Fact]
    public async Task Operations_on_members_apply_in_order_and_all_or_not_at_all()
    {
        var (one, two) = (await scim.AddUserAsync("one"), await scim.AddUserAsync("two"));
        var group = await scim.AddGroupAsync("Ordered", one);
        const string Clear = "{'op':'remove','path':'members'}";

        var refused = await scim.TryPatchAsync($"/Groups/{group}", Clear, Adding("nobody"));
        await scim.PatchAsync($"/Groups/{group}", "{'op':'remove','path':'members','value':[]}", Adding(one));
        Assert.Equal("400 invalidValue", refused.Verdict());
        Assert.Equal([one], await scim.MembersAsync(group));

        var shown = await scim.PatchAsync($"/Groups/{group}?attributes=members", Clear, Adding(two));
        Assert.Equal([two], shown.Each("members", "value"));

        await scim.PatchAsync($"/Groups/{group}", Adding(one), "{'op':'remove','path':'members[type eq \\'User\\']'}");
        Assert.Empty(await scim.MembersAsync(group));

        static string Adding(string id) => $"{{'op':'add','path':'members','value':{ScimClient.Members(id)}}}";
    }

    [Fact]
    public async Task A_bulk_request_resolves_its_references_and_reports_each_operation()
    {
        var reply = await scim.MustAsync("POST /Bulk", $$"""
            {'Operations':[
              {'method':'POST','path':'/Groups','bulkId':'g','data':{'displayName':'bulkId:a','members':[{'value':'bulkId:a'}]} },
              {'method':'POST','path':'/Users','bulkId':'a','data':{'userName':'amara'} },
              {'method':'post','path':'/Users','bulkId':'b',
               'data':{'userName':'bo','{{ScimClient.Enterprise}}':{'manager':{'value':'bulkId:a'} } } },
              {'method':'PATCH','path':'/Users/bulkId:a','data':[{'op':'add','path':'title','value':'Lead'}]},
              {'method':'PUT','path':'/Users/bulkId:b','version':'W/\'old\'','data':{'userName':'bo'} },
              {'method':'POST','path':'/Users','bulkId':'c','data':{'userName':'AMARA'} },
              {'method':'DELETE','path':'/Users/none'},
              {'method':'GET','path':'/Users'},
              {'method':'POST','path':'/Groups','bulkId':'x','data':{'displayName':'X','members':[{'value':'bulkId:y'}]} },
              {'method':'POST','path':'/Groups','bulkId':'y','data':{'displayName':'Y','members':[{'value':'bulkId:x'}]} }]}
            """);

        Assert.Equal("201 201 201 200 412 409 404 400 409 409", string.Join(' ', reply.Each("Operations", "status")));
        Assert.Equal("uniqueness", reply["Operations.5.response.scimType"]);
        var amara = await scim.FindAsync("/Users", "userName eq 'amara' and title eq 'Lead'");
        Assert.Equal("bulkId:a", amara["Resources.0.groups.0.display"]);
        Assert.Equal(
            ["bo"], (await scim.FindAsync("/Users", $"manager eq '{amara["Resources.0.id"]}'")).Each("Resources", "userName"));
    }

    [Fact]
    public async Task A_bulk_request_stops_at_its_limits()
    {
        const string Missing = "{'method':'DELETE','path':'/Users/none'}";

        var stopped = await scim.MustAsync("POST /Bulk", $"{{'failOnErrors':2,'Operations':[{Missing},{Missing},{Missing}]}}");
        var large = await scim.SendAsync(
            "POST /Bulk", $"{{'Operations':[{string.Join(',', Enumerable.Repeat(Missing, 1001))}]}}");

        Assert.Equal(["404", "404"], stopped.Each("Operations", "status"));
        Assert.Equal("413", large.Verdict());
        Assert.Equal("400 invalidSyntax", (await scim.SendAsync("POST /Bulk", "{")).Verdict());
    }

    private async Task<string> NewUserAsync()
    {
        var attributes = $"'emails':[{Work},{Home}],'name':{{'givenName':'A','familyName':'B'}}";
        created.Add($"/Users/{await scim.AddUserAsync($"{Guid.NewGuid()}", attributes)}");
        return created[^1];
    }
}
