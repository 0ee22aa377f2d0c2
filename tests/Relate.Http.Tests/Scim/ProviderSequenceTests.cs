using Relate.Http.Tests.Access;

namespace Relate.Http.Tests.Scim;

/// <summary>The requests that Entra and Okta make over the life of a user and a group, in the forms that each uses.</summary>
public sealed class ProviderSequenceTests
{
    private const string Enterprise = ScimClient.Enterprise;

    [Theory]
    [InlineData(StoreKind.Embedded)]
    [InlineData(StoreKind.Tables)]
    public async Task Entra_provisions_changes_and_removes_users_and_a_group(StoreKind kind)
    {
        await using var api = await TestApi.StartAsync(ScimClient.Schema, new() { Open = false, Kind = kind });
        var scim = new ScimClient(await api.WithKeyAsync("directory"));

        var probe = await scim.FindAsync("/Users", $"userName eq '{Guid.NewGuid()}'");
        Assert.Equal(("0", "[]"), (probe["totalResults"], probe["Resources"]));

        var boss = await scim.AddUserAsync("boss@mill.test");
        var id = await scim.AddUserAsync("tove@mill.test", $$"""
            'schemas':['urn:ietf:params:scim:schemas:core:2.0:User','{{Enterprise}}'],'externalId':'tove','active':'True',
            'addresses':null,'roles':[],'meta':{'resourceType':'User'},'name':{'familyName':'Lind','givenName':'Tove'},
            'emails':[{'Primary':true,'type':'work','value':'tove@mill.test'}]
            """);
        Assert.Equal([id], (await scim.FindAsync("/Users", "externalId eq tove")).Each("Resources", "id"));

        var changed = await scim.PatchAsync(
            $"/Users/{id}",
            "{'op':'Replace','path':'emails[type eq \\'work\\'].value','value':'t.berg@mill.test'}",
            "{'op':'Replace','path':'phoneNumbers[type eq \\'mobile\\'].value','value':'555 0142'}",
            "{'op':'Replace','path':'userName','value':'t.berg@mill.test'}",
            $"{{'op':'replace','value':{{'name.familyName':'Berg','{Enterprise}:department':'Saws'}}}}",
            "{'op':'Add','path':'roles[primary eq \\'True\\'].value','value':'sawyer'}",
            $"{{'op':'Add','path':'{Enterprise}:manager','value':'someone'}}",
            $"{{'op':'Add','path':'manager','value':[{{'$ref':null,'value':'{boss}'}}]}}");
        Assert.Equal(("t.berg@mill.test", "Berg"), (changed["emails.0.value"], changed["name.familyName"]));
        Assert.Equal("[{'type':'mobile','value':'555 0142'}]", changed.Attribute("phoneNumbers"));
        Assert.Equal("[{'primary':true,'value':'sawyer'}]", changed.Attribute("roles"));
        Assert.Equal($"{{'department':'Saws','manager':{{'value':'{boss}'}}}}", changed.Attribute(Enterprise));
        Assert.Equal("1", (await scim.FindAsync("/Users", $"id eq '{id}' and manager eq '{boss}'"))["totalResults"]);
        Assert.Equal("0", (await scim.FindAsync("/Users", "userName eq 'tove@mill.test'"))["totalResults"]);

        var group = (await scim.MustAsync("POST /Groups", """
            {'schemas':['urn:ietf:params:scim:schemas:core:2.0:Group',
                        'http://schemas.microsoft.com/2006/11/ResourceManagement/ADSCIM/2.0/Group'],
             'externalId':'sawyers','displayName':'Sawyers','meta':{'resourceType':'Group'}}
            """))["id"]!;
        var path = $"/Groups/{group}";
        var renamed = await scim.PatchAsync(path, "{'op':'Replace','path':'displayName','value':'Millers'}");
        await scim.PatchAsync(path, $"{{'op':'Add','path':'members','value':{ScimClient.Members(id, boss)}}}");
        var found = await scim.FindAsync("/Groups", "displayName eq 'Millers'", "&excludedAttributes=members");
        Assert.Equal((204, group, null), (renamed.Status, found["Resources.0.id"], found["Resources.0.members"]));

        await scim.PatchAsync(path, $"{{'op':'Remove','path':'members','value':[{{'$ref':null,'value':'{id}'}}]}}");
        Assert.Equal([boss], await scim.MembersAsync(group));

        await scim.PatchAsync(
            $"/Users/{id}?aadOptscim062020",
            "{'op':'Add','path':'urn:ietf:params:scim:schemas:extension:Mill:2.0:User:shift','value':'late'}",
            "{'op':'Replace','path':'active','value':'False'}");
        Assert.Equal("false", (await scim.FindAsync("/Users", "userName eq 't.berg@mill.test'"))["Resources.0.active"]);
        Assert.Equal("204", (await scim.SendAsync($"DELETE /Users/{id}")).Verdict());
        Assert.Equal("204", (await scim.SendAsync($"DELETE {path}")).Verdict());
        Assert.Equal("404", (await scim.SendAsync($"GET {path}")).Verdict());
        Assert.Null((await scim.MustAsync($"GET /Users/{boss}"))["groups"]);
        Assert.NotEqual(id, await scim.AddUserAsync("t.berg@mill.test"));
    }

    [Fact]
    public async Task Okta_provisions_replaces_and_deactivates_users_and_pushes_a_group()
    {
        await using var api = await TestApi.StartAsync(ScimClient.Schema, new() { Open = false });
        var scim = new ScimClient(await api.WithKeyAsync("directory"));
        const string Profile = "'externalId':'00u7kq2','locale':'en-NZ','groups':[],'password':'k3reru','active':true";

        Assert.Equal("0", (await scim.MustAsync("GET /Users?startIndex=1&count=2"))["totalResults"]);
        Assert.Equal(
            "0", (await scim.FindAsync("/Users", "userName eq 'hemi@fern.test'", "&startIndex=1&count=100"))["totalResults"]);
        var (id, other) = (await scim.AddUserAsync("hemi@fern.test", Profile), await scim.AddUserAsync("ana@fern.test"));
        Assert.Equal("409 uniqueness", (await scim.SendAsync("POST /Users", "{'userName':'hemi@fern.test'}")).Verdict());

        var read = await scim.MustAsync($"GET /Users/{id}");
        var replaced = await scim.SendJsonAsync($"PUT /Users/{id}", read.Text.Replace("en-NZ", "mi-NZ"));
        var off = await scim.PatchAsync($"/Users/{id}", "{'op':'replace','value':{'active':false}}");
        var on = await scim.PatchAsync($"/Users/{id}", "{'op':'replace','value':{'active':true,'password':'t4kahe'}}");
        Assert.Equal(("mi-NZ", "false", "true"), (replaced["locale"], off["active"], on["active"]));
        Assert.DoesNotContain(await api.RecordRowsAsync(), row => row.Value.Contains("k3reru") || row.Value.Contains("t4kahe"));

        var group = await scim.AddGroupAsync("Rangers", other);
        var path = $"/Groups/{group}";
        await scim.PatchAsync(path, $"{{'op':'replace','value':{{'id':'{group}','displayName':'Wardens'}}}}");
        Assert.Equal([other], await scim.MembersAsync(group));
        await scim.PatchAsync(
            path,
            $"{{'op':'remove','path':'members[value eq \\'{other}\\']'}}",
            $"{{'op':'add','path':'members','value':[{{'value':'{id}','display':'hemi@fern.test'}}]}}");
        Assert.Equal([id], await scim.MembersAsync(group));
        Assert.Equal(["Wardens"], (await scim.MustAsync($"GET /Users/{id}")).Each("groups", "display"));

        var put = await scim.MustAsync($"PUT {path}", $"{{'displayName':'Wardens','members':{ScimClient.Members(other)}}}");
        Assert.Equal([other], put.Each("members", "value"));
        await scim.PatchAsync(path, $"{{'op':'replace','path':'members','value':{ScimClient.Members(id)}}}");
        Assert.Equal([id], await scim.MembersAsync(group));
        await scim.PatchAsync(path, "{'op':'replace','path':'members','value':[]}");
        Assert.Empty(await scim.MembersAsync(group));
        await scim.MustAsync($"DELETE {path}");
        Assert.Equal("0", (await scim.MustAsync("GET /Groups?startIndex=1&count=100"))["totalResults"]);
    }
}
