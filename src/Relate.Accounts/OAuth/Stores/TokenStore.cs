using OpenIddict.Abstractions;
using Relate.Engine;
using Relate.Model;

namespace Relate.Accounts;

/// <summary>Keeps OpenIddict's token entries.</summary>
internal sealed partial class TokenStore(RelateEngine engine) : IOpenIddictTokenStore<OAuthToken>
{
    private readonly Session session = engine.Open(Caller.Trusted);

    public ValueTask<OAuthToken> InstantiateAsync(CancellationToken cancellationToken) =>
        new(new OAuthToken(new RecordDraft(OAuthToken.Schema, Guid.NewGuid().ToString("N"), isIdFresh: true)));

    public ValueTask CreateAsync(OAuthToken token, CancellationToken cancellationToken) => UpdateAsync(token, cancellationToken);

    public async ValueTask UpdateAsync(OAuthToken token, CancellationToken cancellationToken)
    {
        var draft = token.Draft;
        var stored = await session.WriteAsync(
            async work => draft.Before is null
                || (await work.SystemRecords.FindAsync(OAuthToken.Schema, draft.Id))?.Revision == draft.Before.Revision
                ? await work.SystemRecords.PutAsync(draft)
                : throw new OpenIddictExceptions.ConcurrencyException("The token was changed by another request."),
            cancellationToken);
        token.Draft = new RecordDraft(OAuthToken.Schema, stored);
    }

    public ValueTask<OAuthToken?> FindByIdAsync(string identifier, CancellationToken cancellationToken) => session.ReadAsync(
        async work => await work.SystemRecords.FindAsync(OAuthToken.Schema, identifier) is { } record ? OAuthToken.Of(record) : null,
        cancellationToken);

    public ValueTask<OAuthToken?> FindByReferenceIdAsync(string identifier, CancellationToken cancellationToken) =>
        session.ReadAsync(
        work => work.SystemRecords.MatchAsync(OAuthToken.Schema, Filter.Equal(OAuthToken.Reference, identifier))
            .Select(OAuthToken.Of)
            .FirstOrDefaultAsync(cancellationToken),
        cancellationToken);

    /// <summary>OpenIddict calls this when a code or a refresh token is used again.</summary>
    public async ValueTask<long> RevokeByAuthorizationIdAsync(string identifier, CancellationToken cancellationToken = default) =>
        await engine.EndSignInAsync(identifier, cancellationToken) ? 1 : 0;
}
