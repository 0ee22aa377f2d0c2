namespace Relate.Http.Tests.Scim;

/// <summary>
/// An open server that the tests of one class share, with three users and two groups that none of them changes.
/// </summary>
public sealed class ScimServer : IAsyncLifetime
{
    private TestApi api = null!;

    internal ScimClient Scim { get; private set; } = null!;

    internal Dictionary<string, string> Ids { get; } = [];

    public async ValueTask InitializeAsync()
    {
        api = await TestApi.StartAsync(ScimClient.Schema);
        Scim = new ScimClient(api);
        Ids["ines"] = await Scim.AddUserAsync("ines", $$"""
            'externalId':'E-1','title':'Pilot','userType':'Staff','name':{'familyName':'d\u0027Avila','givenName':'Inês'},
            'emails':[{'value':'z@home.test','type':'home'},{'value':'ines@harbour.test','type':'work','primary':true}],
            '{{ScimClient.Enterprise}}':{'department':'Tugs','manager':{'value':'boss-1'} }
            """);
        Ids["Joris"] = await Scim.AddUserAsync("Joris", """
            'externalId':'e-1','userType':'Trainee','active':false,'title':'',
            'emails':[{'value':'joris@harbour.test','type':'home'},{'value':'j@quay.test','type':'work'}]
            """);
        Ids["kwame"] = await Scim.AddUserAsync("kwame", "'userType':'Staff','ims':[{'type':'xmpp','value':'k@chat.test'}]");
        Ids["Crew"] = await Scim.AddGroupAsync("Crew", Ids["ines"], Ids["Joris"]);
        Ids["Idle"] = await Scim.AddGroupAsync("Idle");
    }

    public ValueTask DisposeAsync() => api.DisposeAsync();
}
