namespace Relate.Http.Tests.Scim;

/// <summary>The kinds of query in RFC 7644 sections 3.4 and 4.</summary>
public sealed class SearchTests(ScimServer server) : IClassFixture<ScimServer>
{
    private readonly ScimClient scim = server.Scim;

    [Theory]
    [InlineData("userName eq 'JORIS'", "Joris")]
    [InlineData("USERNAME Eq 'ines' OR externalId eq 'e-1'", "ines Joris")]
    [InlineData("externalId eq 'E-1'", "ines")]
    [InlineData("name.familyName co 'D\\u0027av'", "ines")]
    [InlineData("name.givenName ew 'ÊS'", "ines")]
    [InlineData("urn:ietf:params:scim:schemas:core:2.0:User:userName sw 'j'", "Joris")]
    [InlineData("userName gt 'ines' and userName le 'joris'", "Joris")]
    [InlineData("title pr", "ines")]
    [InlineData("title eq null", "Joris kwame")]
    [InlineData("title ne 'pilot'", "Joris kwame")]
    [InlineData("active eq false", "Joris")]
    [InlineData("meta.lastModified gt '2020-02-03T04:05:06Z'", "ines Joris kwame")]
    [InlineData("meta.created lt '2020-02-03T04:05:06+02:00'", "")]
    [InlineData("title pr or userType eq 'Trainee' and active eq true", "ines")]
    [InlineData("(title pr or userType eq 'Trainee') and active eq false", "Joris")]
    [InlineData($"schemas eq '{ScimClient.Enterprise}'", "ines")]
    [InlineData($"{ScimClient.Enterprise}:manager.value eq 'boss-1' and manager eq 'boss-1'", "ines")]
    [InlineData("userType eq 'Staff' and (emails co 'harbour' or emails.value co 'quay')", "ines")]
    [InlineData("userType ne 'Trainee' and not (emails co 'harbour')", "kwame")]
    [InlineData("emails.type eq 'work' and emails.value co 'harbour'", "ines Joris")]
    [InlineData("emails[type eq 'work' and value co 'harbour']", "ines")]
    [InlineData("emails[type eq 'work'].value eq 'j@quay.test'", "Joris")]
    [InlineData("emails[primary eq true] or ims[type eq 'xmpp' and value ew '.test']", "ines kwame")]
    [InlineData("groups.value eq '{Crew}'", "ines Joris")]
    [InlineData("not (groups[display eq 'crew'])", "kwame")]
    [InlineData("id eq '{kwame}' or id eq '../..'", "kwame")]
    public async Task A_filter_finds_users(string filter, string expected) =>
        Assert.Equal(expected, string.Join(' ', (await scim.FindAsync("/Users", WithIds(filter))).Each("Resources", "userName")));

    [Theory]
    [InlineData("displayName eq 'crew'", "Crew")]
    [InlineData("members eq '{ines}'", "Crew")]
    [InlineData("id eq '{Crew}' and members[value eq '{kwame}']", "")]
    [InlineData("members.value eq '{ines}' and members.value eq '{Joris}'", "Crew")]
    [InlineData("not (members eq '{ines}')", "Idle")]
    [InlineData("members[not (value eq '{ines}')]", "Crew")]
    [InlineData("members pr", "Crew")]
    public async Task A_filter_finds_groups(string filter, string expected) => Assert.Equal(
        expected, string.Join(' ', (await scim.FindAsync("/Groups", WithIds(filter))).Each("Resources", "displayName")));

    [Theory]
    [InlineData("", "an attribute")]
    [InlineData("userNam eq 'x'", "Did you mean")]
    [InlineData("userName is 'x'", "character 10")]
    [InlineData("userName eq 'x", "quoted")]
    [InlineData("userName eq '\\ud800'", "quoted")]
    [InlineData("(title pr", "Expected )")]
    [InlineData("active gt true", "eq or ne")]
    [InlineData("meta.created gt 'soon'", "a time")]
    [InlineData("name eq 'x'", "has parts")]
    public async Task A_bad_filter_is_refused_with_its_cause(string filter, string cause)
    {
        var reply = await scim.FindAsync("/Users", filter);

        Assert.Equal("400 invalidFilter", reply.Verdict());
        Assert.Contains(cause, reply["detail"]);
    }

    [Theory]
    [InlineData("", "ines Joris kwame")]
    [InlineData("startIndex=2&count=1", "Joris")]
    [InlineData("aadOptscim062020&StartIndex=3", "kwame")]
    [InlineData("startIndex=-4&count=2", "ines Joris")]
    [InlineData("startIndex=99999999999", "")]
    [InlineData("count=-1", "")]
    [InlineData("sortBy=userName&sortOrder=descending", "kwame Joris ines")]
    [InlineData("sortBy=emails", "ines Joris kwame")]
    [InlineData("sortBy=name.givenName&sortOrder=descending&startIndex=2", "kwame ines")]
    public async Task Users_are_sorted_and_paged(string query, string expected)
    {
        var page = await scim.MustAsync($"GET /Users?{query}");

        Assert.Equal(expected, string.Join(' ', page.Each("Resources", "userName")));
        Assert.Equal(("3", $"{page.Each("Resources", "id").Count}"), (page["totalResults"], page["itemsPerPage"]));
    }

    [Fact]
    public async Task A_reply_has_the_attributes_that_are_asked_for()
    {
        var path = $"GET /Users/{server.Ids["ines"]}";

        var only = await scim.MustAsync($"{path}?attributes=USERNAME,emails.type,{ScimClient.Enterprise}:department");
        var without = await scim.MustAsync($"{path}?excludedAttributes=id,meta,groups,name.givenName,{ScimClient.Enterprise}");

        Assert.Equal($"emails id schemas {ScimClient.Enterprise} userName", only.Json.Keys());
        Assert.Equal("[{'type':'home'},{'type':'work'}]", only.Attribute("emails"));
        Assert.Equal("{'department':'Tugs'}", only.Attribute(ScimClient.Enterprise));
        Assert.Equal("active emails externalId id name schemas title userName userType", without.Json.Keys());
        Assert.Equal("familyName", without.Json.GetProperty("name").Keys());
    }

    [Fact]
    public async Task A_search_is_posted_for_one_type_or_for_all()
    {
        var users = await scim.MustAsync(
            "POST /Users/.search", "{'filter':'userType eq \\'Staff\\'','attributes':['title'],'startIndex':1,'count':1}");
        var all = await scim.MustAsync("POST /.search", "{'filter':'userName sw \\'i\\' or displayName sw \\'i\\''}");
        var groups = await scim.FindAsync("", "meta.resourceType eq 'Group'");

        Assert.Equal(("2", "id schemas title"), (users["totalResults"], users.Json.GetProperty("Resources")[0].Keys()));
        Assert.Equal([server.Ids["ines"], server.Ids["Idle"]], all.Each("Resources", "id"));
        Assert.Equal(["Crew", "Idle"], groups.Each("Resources", "displayName"));
    }

    [Fact]
    public async Task The_server_describes_itself()
    {
        var config = await scim.MustAsync("GET /ServiceProviderConfig");
        var user = await scim.MustAsync("GET /Schemas/urn:ietf:params:scim:schemas:core:2.0:User");

        Assert.Equal(("true", "1000"), (config["patch.supported"], config["bulk.maxOperations"]));
        Assert.Equal(["User", "Group", "EnterpriseUser"], (await scim.MustAsync("GET /Schemas")).Each("Resources", "name"));
        Assert.Equal(("userName", "server"), (user["attributes.0.name"], user["attributes.0.uniqueness"]));
        Assert.Equal(21, user.Each("attributes", "name").Count);
        Assert.Equal(["/Users", "/Groups"], (await scim.MustAsync("GET /ResourceTypes")).Each("Resources", "endpoint"));
        Assert.Equal(ScimClient.Enterprise, (await scim.MustAsync("GET /ResourceTypes/User"))["schemaExtensions.0.schema"]);
        Assert.Equal("404", (await scim.SendAsync("GET /Schemas/urn:none")).Verdict());
        Assert.Equal("403", (await scim.FindAsync("/Schemas", "id pr")).Verdict());
    }

    private string WithIds(string filter) => server.Ids.Aggregate(filter, (text, id) => text.Replace($"{{{id.Key}}}", id.Value));
}
