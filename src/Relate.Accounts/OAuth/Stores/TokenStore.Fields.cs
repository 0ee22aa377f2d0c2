using System.Collections.Immutable;
using System.Text.Json;
using Relate.Model;

namespace Relate.Accounts;

internal sealed partial class TokenStore
{
    public ValueTask<string?> GetIdAsync(OAuthToken token, CancellationToken cancellationToken) => new(token.Draft.Id);

    public ValueTask<string?> GetApplicationIdAsync(OAuthToken token, CancellationToken cancellationToken) =>
        new(token.Draft[OAuthToken.Client].Text);

    public ValueTask SetApplicationIdAsync(OAuthToken token, string? identifier, CancellationToken cancellationToken) =>
        Set(token, OAuthToken.Client, identifier);

    public ValueTask<string?> GetAuthorizationIdAsync(OAuthToken token, CancellationToken cancellationToken) =>
        new(token.Draft[OAuthToken.SignIn].Text);

    public ValueTask SetAuthorizationIdAsync(OAuthToken token, string? identifier, CancellationToken cancellationToken) =>
        Set(token, OAuthToken.SignIn, identifier);

    public ValueTask<string?> GetSubjectAsync(OAuthToken token, CancellationToken cancellationToken) =>
        new(token.Draft[OAuthToken.Subject].Text);

    public ValueTask SetSubjectAsync(OAuthToken token, string? subject, CancellationToken cancellationToken) =>
        Set(token, OAuthToken.Subject, subject);

    public ValueTask<string?> GetTypeAsync(OAuthToken token, CancellationToken cancellationToken) =>
        new(token.Draft[OAuthToken.Type].Text);

    public ValueTask SetTypeAsync(OAuthToken token, string? type, CancellationToken cancellationToken) =>
        Set(token, OAuthToken.Type, type);

    public ValueTask<string?> GetStatusAsync(OAuthToken token, CancellationToken cancellationToken) =>
        new(token.Draft[OAuthToken.Status].Text);

    public ValueTask SetStatusAsync(OAuthToken token, string? status, CancellationToken cancellationToken) =>
        Set(token, OAuthToken.Status, status);

    public ValueTask<string?> GetReferenceIdAsync(OAuthToken token, CancellationToken cancellationToken) =>
        new(token.Draft[OAuthToken.Reference].Text);

    public ValueTask SetReferenceIdAsync(OAuthToken token, string? identifier, CancellationToken cancellationToken) =>
        Set(token, OAuthToken.Reference, identifier);

    public ValueTask<string?> GetPayloadAsync(OAuthToken token, CancellationToken cancellationToken) =>
        new(token.Draft[OAuthToken.Payload].Text);

    public ValueTask SetPayloadAsync(OAuthToken token, string? payload, CancellationToken cancellationToken) =>
        Set(token, OAuthToken.Payload, payload);

    public ValueTask<DateTimeOffset?> GetCreationDateAsync(OAuthToken token, CancellationToken cancellationToken) =>
        DateOf(token, OAuthToken.IssuedAt);

    public ValueTask SetCreationDateAsync(OAuthToken token, DateTimeOffset? date, CancellationToken cancellationToken) =>
        Set(token, OAuthToken.IssuedAt, date ?? Value.Missing);

    public ValueTask<DateTimeOffset?> GetExpirationDateAsync(OAuthToken token, CancellationToken cancellationToken) =>
        DateOf(token, Expiry.At);

    public ValueTask SetExpirationDateAsync(OAuthToken token, DateTimeOffset? date, CancellationToken cancellationToken) =>
        Set(token, Expiry.At, date ?? Value.Missing);

    public ValueTask<DateTimeOffset?> GetRedemptionDateAsync(OAuthToken token, CancellationToken cancellationToken) =>
        DateOf(token, OAuthToken.RedeemedAt);

    public ValueTask SetRedemptionDateAsync(OAuthToken token, DateTimeOffset? date, CancellationToken cancellationToken) =>
        Set(token, OAuthToken.RedeemedAt, date ?? Value.Missing);

    public ValueTask<ImmutableDictionary<string, JsonElement>> GetPropertiesAsync(
        OAuthToken token, CancellationToken cancellationToken) =>
        new(ImmutableDictionary<string, JsonElement>.Empty);

    public ValueTask SetPropertiesAsync(
        OAuthToken token, ImmutableDictionary<string, JsonElement> properties, CancellationToken cancellationToken) =>
        properties.IsEmpty ? default : throw Unused();

    private static ValueTask<DateTimeOffset?> DateOf(OAuthToken token, Field field) =>
        new(token.Draft[field] is { IsMissing: false } value ? value.Date : null);

    private static ValueTask Set(OAuthToken token, Field field, Value value)
    {
        token.Draft[field] = value;
        return default;
    }
}
