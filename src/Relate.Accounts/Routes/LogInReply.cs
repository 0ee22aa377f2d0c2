using Relate.Http;

namespace Relate.Accounts;

internal static class LogInReply
{
    public static Shape Shape { get; } = Shape.Object(
        ("accessToken", Shape.Text),
        ("refreshToken", Shape.Text.Noted("Works once. Sending it a second time ends the sign-in.")),
        ("tokenType", Shape.OneOf("Bearer")),
        ("expiresIn", Shape.Integer.Noted("In seconds.")),
        ("user", UserRoutes.UserShape)).Called("AccountLogIn").Exported("SignIn");

    public static Reply ToReply(this LogIn logIn) => Reply.Object(writer =>
    {
        writer.WriteString("accessToken", logIn.Tokens.AccessToken);
        writer.WriteString("refreshToken", logIn.Tokens.RefreshToken);
        writer.WriteString("tokenType", "Bearer");
        writer.WriteNumber("expiresIn", (long)logIn.Tokens.AccessLifetime.TotalSeconds);
        writer.WritePropertyName("user");
        logIn.User.WriteTo(writer);
    });
}
