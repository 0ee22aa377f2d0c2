namespace Relate.Accounts;

/// <remarks>
/// OpenIddict's interface also serves tools that search, revoke and prune tokens in bulk. Here tokens end with their sign-in,
/// user or client, housekeeping deletes them, and the server calls none of these.
/// </remarks>
internal sealed partial class TokenStore
{
    public ValueTask<long> CountAsync(CancellationToken cancellationToken) => throw Unused();

    public ValueTask<long> CountAsync<TResult>(
        Func<IQueryable<OAuthToken>, IQueryable<TResult>> query, CancellationToken cancellationToken) =>
        throw Unused();

    public ValueTask<TResult?> GetAsync<TState, TResult>(
        Func<IQueryable<OAuthToken>, TState, IQueryable<TResult>> query, TState state, CancellationToken cancellationToken) =>
        throw Unused();

    public IAsyncEnumerable<OAuthToken> ListAsync(int? count, int? offset, CancellationToken cancellationToken) => throw Unused();

    public IAsyncEnumerable<TResult> ListAsync<TState, TResult>(
        Func<IQueryable<OAuthToken>, TState, IQueryable<TResult>> query, TState state, CancellationToken cancellationToken) =>
        throw Unused();

    public IAsyncEnumerable<OAuthToken> FindAsync(
        string? subject, string? client, string? status, string? type, CancellationToken cancellationToken) =>
        throw Unused();

    public IAsyncEnumerable<OAuthToken> FindByApplicationIdAsync(string identifier, CancellationToken cancellationToken) =>
        throw Unused();

    public IAsyncEnumerable<OAuthToken> FindByAuthorizationIdAsync(string identifier, CancellationToken cancellationToken) =>
        throw Unused();

    public IAsyncEnumerable<OAuthToken> FindBySubjectAsync(string subject, CancellationToken cancellationToken) => throw Unused();

    public ValueTask<long> RevokeAsync(
        string? subject, string? client, string? status, string? type, CancellationToken cancellationToken) =>
        throw Unused();

    public ValueTask<long> RevokeByApplicationIdAsync(string identifier, CancellationToken cancellationToken) => throw Unused();

    public ValueTask<long> RevokeBySubjectAsync(string subject, CancellationToken cancellationToken) => throw Unused();

    public ValueTask<long> PruneAsync(DateTimeOffset threshold, CancellationToken cancellationToken) => throw Unused();

    public ValueTask DeleteAsync(OAuthToken token, CancellationToken cancellationToken) => throw Unused();

    private static NotSupportedException Unused() => new("Tokens are looked up one at a time, and end with their sign-in.");
}
