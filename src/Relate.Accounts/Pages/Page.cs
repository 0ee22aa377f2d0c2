using System.Security.Cryptography;
using System.Text;
using Relate.Http;

namespace Relate.Accounts;

/// <summary>A page of the server's own. It runs no script, loads nothing and sets no cookie.</summary>
internal sealed record Page(string Title, Html Content) : Reply
{
    private const string Style = """
        :root { color-scheme: light dark; font: 1rem/1.5 system-ui, sans-serif; }
        main { max-width: 24rem; margin: 10vh auto; padding: 0 1rem; overflow-wrap: anywhere; }
        h1 { font-size: 1.5rem; line-height: 1.25; }
        label { display: block; margin-top: 1rem; font-weight: 600; }
        input, button { box-sizing: border-box; min-height: 2.75rem; padding: 0 .75rem; font: inherit; border-radius: .375rem; }
        input { width: 100%; border: 1px solid #767676; }
        button { margin: 1.5rem .5rem 0 0; padding: 0 1.25rem; border: 1px solid #0b5cad; background: #0b5cad; color: #fff; }
        button[value=deny] { border-color: #767676; background: none; color: inherit; }
        :focus-visible { outline: 3px solid #3b8fe0; outline-offset: 2px; }
        [role=alert] { padding: .5rem .75rem; border-left: 4px solid #d13438; background: #d1343820; }
        """;

    /// <summary>The Content-Security-Policy. It omits form-action, which would also block the redirect to the client.</summary>
    private static readonly string Policy =
        $"default-src 'none'; style-src 'sha256-{Convert.ToBase64String(SHA256.HashData(Encoding.UTF8.GetBytes(Style)))}'; "
        + "base-uri 'none'; frame-ancestors 'none'";

    public int Status { get; init; } = StatusCodes.Status200OK;

    /// <summary>What went wrong, which is shown first and read out by screen readers.</summary>
    public string? Alert { get; init; }

    public static Page Saying(string title, string text) => new(title, Html.Of($"<p>{text}</p>"));

    /// <summary>Whether an error is the user's to mend, and so belongs on the form that they sent.</summary>
    public static bool CanShow(Exception error) =>
        error is RecordValidationException or UnauthorizedException or ForbiddenException or NotFoundException
            or HttpRefusalException { Status: StatusCodes.Status429TooManyRequests };

    public Page Refusing(string reason) => this with { Alert = reason, Status = StatusCodes.Status400BadRequest };

    public Page Refusing(Exception error) =>
        error is HttpRefusalException refusal
            ? Refusing(error.Message) with { Status = refusal.Status }
            : Refusing(error.Message);

    public override Task SendAsync(HttpContext context)
    {
        var response = context.Response;
        response.StatusCode = Status;
        response.ContentType = "text/html; charset=utf-8";
        response.Headers.ContentSecurityPolicy = Policy;

        // Under no-referrer a browser posts a form with the Origin "null", which the open switch refuses.
        response.Headers["Referrer-Policy"] = "same-origin";
        return response.WriteAsync(
            $"""
            <!doctype html>
            <html lang="en">
            <head>
            <meta charset="utf-8">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            {Html.Of($"<title>{(Alert is null ? "" : "Error: ")}{Title}</title>")}
            <style>{Style}</style>
            </head>
            <body>
            <main>
            {Html.Of($"<h1>{Title}</h1>")}
            {(Alert is null ? Html.Empty : Html.Of($"<p role=\"alert\">{Alert}</p>"))}
            {Content}
            </main>
            </body>
            </html>
            """,
            context.RequestAborted);
    }
}
