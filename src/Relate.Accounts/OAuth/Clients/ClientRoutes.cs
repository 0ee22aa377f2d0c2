using Relate.Engine;
using Relate.Http;
using Relate.Model;

[assembly: Relate.Register(typeof(Relate.Accounts.ClientRoutes), Order = 50)]

namespace Relate.Accounts;

internal sealed class ClientRoutes(AccountSetup setup) : IRouteGroup
{
    private const string Clients = "/admin/clients";
    private const string One = Clients + "/{id}";

    private static readonly Shape Types = Shape.OneOf(OAuthClient.Public, OAuthClient.Confidential);
    private static readonly Shape Grants = Shape.ArrayOf(Shape.OneOf(ClientGrants.All));

    private static readonly Shape ClientShape = Shape.Object(
        ("id", Shape.Text),
        ("name", Shape.Text),
        ("type", Types),
        ("grantTypes", Grants),
        ("redirectUris", Shape.Texts),
        ("scopes", Shape.Texts),
        ("roles", Shape.Texts),
        ("skipConsent", Shape.Boolean),
        ("user?", Shape.Text),
        ("createdAt", Shape.Date),
        ("updatedAt", Shape.Date),
        ("secret?", Shape.Text)).Called("AdminClient");

    public void Map(ApiRoutes routes)
    {
        if (!setup.HasOAuth)
        {
            return;
        }

        routes.Get(
            Clients,
            Info("listClients", "List the OAuth clients, newest first").Listing(ClientShape),
            call => call.ReadAsAdminAsync(work => ListAsync(call, work)));
        routes.Post(
            Clients,
            Info("createClient", "Register an OAuth client. Only this reply has its secret, and a replay of it does not") with
            {
                Body = Shape.Object([("name", Shape.Text), ("type?", Types), ("grantTypes", Grants), .. ClientInput.Details]),
                Status = StatusCodes.Status201Created,
            },
            CreateAsync);
        routes.Get(
            One,
            Info("getClient", "Get an OAuth client"),
            call =>
                call.ReadAsAdminAsync(async work => await DescribeAsync(work, await new ClientStore(work).GetAsync(call["id"]))));
        routes.Patch(
            One,
            Info("updateClient", "Change an OAuth client") with
            {
                Body = Shape.Object([("name?", Shape.Text), ("grantTypes?", Grants), .. ClientInput.Details]),
            },
            call => call.WriteAsAdminAsync(work => UpdateAsync(call, work)));
        routes.Post($"{One}/secret", Info("replaceClientSecret", "Give an OAuth client a new secret"), ReplaceSecretAsync);
        routes.Delete(
            One,
            Info("deleteClient", "Delete an OAuth client, which ends its tokens") with { Reply = AdminCalls.SuccessShape },
            call => call.WriteAsAdminAsync(async work =>
            {
                var clients = new ClientStore(work);
                await clients.DeleteAsync(await clients.GetAsync(call["id"]));
                return AdminCalls.Success;
            }));
    }

    private static RouteInfo Info(string name, string summary) => new("admin", name, summary) { Reply = ClientShape };

    private static async ValueTask<Reply> ListAsync(ApiCall call, UnitOfWork work)
    {
        var query = new Query(OAuthClient.Schema, Filter.All);
        var page = await work.SystemRecords.PageAsync(query.Paged(call.Paging()));
        var described = new Dictionary<string, byte[]>();
        foreach (var record in page.Records)
        {
            described[record.Id] = (await DescribeAsync(work, new OAuthClient(work.WorkspaceName, record))).Body;
        }

        long? total = call.Parameters.Flag(Collections.WithTotal) ? await work.SystemRecords.CountAsync(query) : null;
        return call.ToReply(page, record => described[record.Id]) with { Total = total };
    }

    private static async ValueTask<Reply> CreateAsync(ApiCall call)
    {
        var secret = Secrets.New();
        var reply = (JsonReply)await call.WriteAsAdminAsync(async work =>
        {
            var client = await new ClientStore(work).CreateAsync(ClientInput.Read(call.Body, null, work.Schema), secret);
            return await DescribeAsync(work, client) with { Status = StatusCodes.Status201Created };
        });
        return JsonText.Parse(reply.Body).GetProperty("type").ValueEquals(OAuthClient.Public)
            ? reply
            : reply.WithSecret("secret", secret);
    }

    private static async ValueTask<JsonReply> UpdateAsync(ApiCall call, UnitOfWork work)
    {
        var clients = new ClientStore(work);
        var client = await clients.GetAsync(call["id"]);
        var input = ClientInput.Read(call.Body, ClientInput.Of(client, await clients.RolesOfAsync(client)), work.Schema);
        return await DescribeAsync(work, await clients.UpdateAsync(client, input));
    }

    private static async ValueTask<Reply> ReplaceSecretAsync(ApiCall call)
    {
        var secret = Secrets.New();
        var reply = (JsonReply)await call.WriteAsAdminAsync(async work =>
        {
            var clients = new ClientStore(work);
            return await DescribeAsync(work, await clients.ReplaceSecretAsync(await clients.GetAsync(call["id"]), secret));
        });
        return reply.WithSecret("secret", secret);
    }

    private static async ValueTask<JsonReply> DescribeAsync(UnitOfWork work, OAuthClient client)
    {
        var roles = await new ClientStore(work).RolesOfAsync(client);
        return Reply.Object(writer =>
        {
            writer.WriteString("id", client.ClientId);
            writer.WriteString("name", client.Name);
            writer.WriteString("type", client.Type);
            writer.WriteTexts("grantTypes", client.GrantTypes);
            writer.WriteTexts("redirectUris", client.RedirectUris);
            writer.WriteTexts("scopes", client.Scopes);
            writer.WriteTexts("roles", roles);
            client.Record.WriteFields(
                writer, OAuthClient.SkipConsentField, OAuthClient.UserField, Field.CreatedAt, Field.UpdatedAt);
        });
    }
}
