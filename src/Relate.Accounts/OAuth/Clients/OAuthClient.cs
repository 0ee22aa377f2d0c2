using Relate.Engine;
using Relate.Model;
using Relate.Users;

namespace Relate.Accounts;

/// <summary>An app that may ask for tokens in one workspace.</summary>
internal sealed record OAuthClient(string WorkspaceName, StoredRecord Record)
{
    public const string Public = "public";
    public const string Confidential = "confidential";

    public static readonly Field NameField = new("name", TextType.Instance);
    public static readonly Field SecretField = new("secretHash", TextType.Instance);
    public static readonly Field GrantTypesField = new("grantTypes", TextType.Instance);
    public static readonly Field RedirectUrisField = new("redirectUris", TextType.Instance);
    public static readonly Field ScopesField = new("scopes", PermissionsType.Instance);
    public static readonly Field SkipConsentField = new("skipConsent", BooleanType.Instance);

    /// <summary>The user that the client acts as under <c>client_credentials</c>. Its roles and bans are that user's.</summary>
    public static readonly Field UserField = new("user", new RefType(User.Schema.Name, OnDelete.Restrict, validates: true));

    public static ObjectSchema Schema { get; } =
        new("_client", [NameField, SecretField, GrantTypesField, RedirectUrisField, ScopesField, SkipConsentField, UserField])
        {
            IdPrefix = "cli",
            Indexes = [IndexDefinition.NewestFirst, IndexDefinition.ForRef(UserField)],
        };

    public string ClientId => new PlacedId(WorkspaceName, Record.Id).ToString();

    public string Name => Record[NameField].Text;

    public string? SecretHash => Record[SecretField].Text;

    public string Type => SecretHash is null ? Public : Confidential;

    public IReadOnlyList<string> GrantTypes => Words(GrantTypesField);

    public IReadOnlyList<string> RedirectUris => Words(RedirectUrisField);

    /// <summary>The permissions that it may ask for.</summary>
    public IReadOnlyList<string> Scopes => Words(ScopesField);

    public bool SkipsConsent => Record[SkipConsentField] == true;

    public string? UserId => Record[UserField].Text;

    public static ValueTask<OAuthClient?> FindAsync(RelateEngine engine, string clientId, CancellationToken cancellationToken) =>
        engine.ReadAtAsync(clientId, (work, _) => new ClientStore(work).FindAsync(clientId), cancellationToken);

    /// <summary>Joins a list with spaces for storing. No scope, grant type or URL contains one.</summary>
    public static Value Join(IReadOnlyList<string> words) =>
        words.Count == 0 ? Value.Missing : string.Join(' ', words.Distinct());

    public bool MayAskFor(string scope, RelateSchema schema) =>
        OAuthScopes.IsStandard(scope) || (OAuthScopes.PermissionOf(scope, schema) is { } asked && MayHave(asked, schema));

    public bool MayHave(Permission asked, RelateSchema schema) =>
        Scopes.Any(scope => OAuthScopes.PermissionOf(scope, schema)?.Covers(asked) is true);

    private string[] Words(Field field) => Record[field].Text?.Split(' ') ?? [];
}
