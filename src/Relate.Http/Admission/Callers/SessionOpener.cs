using Microsoft.Extensions.Options;
using Relate.Engine;
using Relate.Model;
using Relate.Storage;
using Relate.Users;
using Relate.Workspaces;

namespace Relate.Http;

/// <summary>Works out who is calling, and in which workspace.</summary>
internal sealed class SessionOpener(RelateEngine engine, IEnumerable<IBearerScheme> schemes, IOptions<HttpApiOptions> options)
{
    public const string WorkspaceHeader = "Relate-Workspace";

    private const string BearerPrefix = "Bearer ";

    private readonly Caller? everyone = options.Value.Open ? new OpenCaller(engine.Schema) : null;
    private readonly IBearerScheme[] asked = [.. schemes.Where(scheme => scheme.IsOn).OrderBy(scheme => scheme.IsFallback)];

    /// <summary>Opens a session for the request's caller. Each transaction of the session checks that caller again.</summary>
    public async ValueTask<Session> OpenAsync(HttpContext context, ScopeSchema? scope = null)
    {
        var caller = await IdentifyAsync(context);
        if (caller is AnonymousCaller && !AnonymousCaller.IsWelcome(engine.Schema, scope))
        {
            throw UnauthorizedException.NoCredentials();
        }

        var name = context.Request.Headers[WorkspaceHeader].ToString();
        var session = await engine.OpenCheckedAsync(
            caller, name.Length > 0 ? name : Workspace.DefaultName, context.RequestAborted);
        return scope is null ? session : session with { Scope = scope };
    }

    /// <summary>
    /// Reads the request's credentials, once. Bad credentials are refused, and never treated as an anonymous call.
    /// </summary>
    public async ValueTask<Caller> IdentifyAsync(HttpContext context)
    {
        if ((everyone ?? context.Features.Get<Caller>()) is not { } caller)
        {
            caller = context.Request.Headers.Authorization switch
            {
                [] => new AnonymousCaller(),
                [{ } header] when header.StartsWith(BearerPrefix, StringComparison.OrdinalIgnoreCase) =>
                    await ReadAsync(context, header[BearerPrefix.Length..].Trim()),
                _ => throw new UnauthorizedException("Send one Authorization header, with Bearer and a token or an API key."),
            };
            context.Features.Set(caller);
        }

        return caller;
    }

    private async ValueTask<Caller> ReadAsync(HttpContext context, string token)
    {
        foreach (var scheme in asked)
        {
            if (await scheme.ReadAsync(context, token) is { } caller)
            {
                return caller;
            }
        }

        throw new UnauthorizedException("This is neither an API key nor a token of any way to sign in that is on.");
    }
}
