using Relate.Engine;

namespace Relate.Http;

/// <summary>How the admin API runs a request: the caller is checked in the transaction, before any input is looked at.</summary>
internal static class AdminCalls
{
    private const string Action = "manage users, keys and roles";

    public static Shape SuccessShape { get; } = Shape.Object(("success", Shape.Boolean));

    public static JsonReply Success { get; } = Reply.Object(writer => writer.WriteBoolean("success", true));

    public static ValueTask<Reply> ReadAsAdminAsync(this ApiCall call, Func<UnitOfWork, ValueTask<Reply>> read) =>
        call.ReadAsync(work =>
        {
            work.Access.RequireAdmin(Action);
            return read(work);
        });

    public static ValueTask<Reply> WriteAsAdminAsync(this ApiCall call, Func<UnitOfWork, ValueTask<JsonReply>> write) =>
        call.WriteAsync(work =>
        {
            work.Access.RequireAdmin(Action);
            return write(work);
        });

    /// <summary>
    /// Adds a secret, such as a new API key, to a reply after the commit. The reply that is stored for an <c>Idempotency-Key</c>
    /// therefore never holds the secret, and a replay does not show it.
    /// </summary>
    public static JsonReply WithSecret(this JsonReply reply, string property, string secret) => reply.IsReplay
        ? reply
        : reply with
        {
            Body = Reply.Object(writer =>
            {
                JsonText.Parse(reply.Body).EnumerateObject().ToList().ForEach(kept => kept.WriteTo(writer));
                writer.WriteString(property, secret);
            }).Body,
        };
}
