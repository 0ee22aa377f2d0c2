using System.Text.Json;
using Relate.Engine;
using Relate.Model;
using Relate.Users;

namespace Relate.Http;

internal static class UserHandlers
{
    private const int DefaultLimit = 50;

    private static readonly Parameter Limit = new("limit", Shape.Integer, "How many to return; 50 if it is left out.");
    private static readonly Parameter Email = new("email", Shape.Text, "Only the users with this address.");
    private static readonly Parameter Status = new("status", Shape.OneOf(User.Active, User.Banned), "Only these users.");
    private static readonly SelectType Statuses = new([User.Active, User.Banned]);

    public static IReadOnlyList<Parameter> ListParameters { get; } = [Limit, Collections.Offset, Email, Status];

    public static ValueTask<Reply> ListAsync(ApiCall call) => call.ReadAsAdminAsync(async work =>
    {
        var parameters = call.Parameters.KeepingPlusIn(name => name == Email.Name);
        var filter = Filter.And(
            parameters.Text(Email) is { } email ? Filter.Equal(User.EmailField, email) : Filter.All,
            parameters.Value(Status, Statuses) is { IsMissing: false } status
                ? Filter.Equal(User.StatusField, status)
                : Filter.All);
        var query = new Query(User.Schema, filter)
        {
            Order = Ordering.OldestFirst,
            Limit = Math.Min(parameters.Count(Limit) ?? DefaultLimit, work.Schema.Api.MaxLimit),
            Offset = parameters.Count(Collections.Offset) ?? 0,
        };
        var page = await work.SystemRecords.PageAsync(query);
        var total = await work.SystemRecords.CountAsync(query);
        return Reply.Object(writer =>
        {
            writer.WriteStartArray("users");
            foreach (var record in page.Records)
            {
                new User(record).WriteTo(writer);
            }

            writer.WriteEndArray();
            writer.WriteNumber("total", total);
            writer.WriteNumber("limit", query.Limit);
            writer.WriteNumber("offset", query.Offset);
        });
    });

    public static ValueTask<Reply> GetAsync(ApiCall call) => call.ReadAsAdminAsync(async work =>
    {
        var users = new UserStore(work);
        return await DescribeAsync(users, await users.GetAsync(call["id"]));
    });

    public static ValueTask<Reply> CreateAsync(ApiCall call) => call.WriteAsAdminAsync(async work =>
    {
        var (users, input) = (new UserStore(work), UserInput.ReadNew(call.Body));
        var user = await users.CreateAsync(input.Profile, input.Roles, input.Kind);
        if (input.Entra is { } identity)
        {
            await users.LinkAsync(user, identity);
        }

        return await DescribeAsync(users, user) with { Status = StatusCodes.Status201Created };
    });

    public static ValueTask<Reply> UpdateAsync(ApiCall call) => call.WriteAsAdminAsync(async work =>
    {
        var users = new UserStore(work);
        var user = await users.GetAsync(call["id"]);
        var input = UserInput.ReadChanges(call.Body, user);
        if (input.Entra is { } identity && (await users.FindAsync(identity))?.Id != user.Id)
        {
            foreach (var old in (await users.IdentitiesAsync(user)).Where(known => known.Provider == identity.Provider))
            {
                await users.UnlinkAsync(old);
            }

            await users.LinkAsync(user, identity);
            await AuditTrail.AddAsync(work, "user.identityChanged", user.Id);
        }

        return await DescribeAsync(users, await users.UpdateAsync(user, input.Profile));
    });

    public static ValueTask<Reply> DeleteAsync(ApiCall call) => ActAsync(call, async (users, user) =>
    {
        await users.DeleteAsync(user);
        return user;
    });

    /// <summary>Does something to the user that the path names.</summary>
    public static ValueTask<Reply> ActAsync(ApiCall call, Func<UserStore, User, ValueTask<User>> act) =>
        call.WriteAsAdminAsync(async work =>
        {
            var users = new UserStore(work);
            await act(users, await users.GetAsync(call["id"]));
            return AdminCalls.Success;
        });

    public static string RoleIn(JsonElement body) => InputNode.Read(body, node =>
    {
        node.HasOnly("role");
        return node["role"].RequiredText();
    });

    private static async ValueTask<JsonReply> DescribeAsync(UserStore users, User user)
    {
        var identities = await users.IdentitiesAsync(user);
        return Reply.Object(writer =>
        {
            writer.WritePropertyName("user");
            user.WriteTo(writer);
            writer.WriteTexts("roles", user.AllRoles);
            writer.WriteObjects("identities", identities, identity =>
            {
                writer.WriteString("provider", identity.Provider);
                writer.WriteString("subject", identity.Subject);
            });
        });
    }
}
