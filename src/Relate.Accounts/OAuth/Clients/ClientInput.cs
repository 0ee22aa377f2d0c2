using System.Text.Json;
using Microsoft.AspNetCore.WebUtilities;
using Relate.Http;
using Relate.Model;

namespace Relate.Accounts;

/// <summary>A client as an admin describes it.</summary>
internal sealed record ClientInput(string Name, bool IsConfidential)
{
    private const int MaxItems = 100;

    public static (string, Shape)[] Details { get; } =
    [
        ("redirectUris?", Shape.Texts),
        ("scopes?", Shape.Texts),
        ("roles?", Shape.Texts),
        ("skipConsent?", Shape.Boolean),
    ];

    public IReadOnlyList<string> GrantTypes { get; init; } = [];

    public IReadOnlyList<string> RedirectUris { get; init; } = [];

    public IReadOnlyList<string> Scopes { get; init; } = [];

    public IReadOnlyList<string> Roles { get; init; } = [];

    public bool SkipsConsent { get; init; }

    public static ClientInput Of(OAuthClient client, IReadOnlyList<string> roles) =>
        new(client.Name, client.SecretHash is not null)
        {
            GrantTypes = client.GrantTypes,
            RedirectUris = client.RedirectUris,
            Scopes = client.Scopes,
            Roles = roles,
            SkipsConsent = client.SkipsConsent,
        };

    /// <param name="json">The request's body.</param>
    /// <param name="before">What a key that is left out keeps, or null for a new client.</param>
    /// <param name="schema">Says which scopes there are.</param>
    public static ClientInput Read(JsonElement json, ClientInput? before, RelateSchema schema) => InputNode.Read(json, node =>
    {
        string[] keys = ["name", "grantTypes", "redirectUris", "scopes", "roles", "skipConsent"];
        node.HasOnly(before is null ? [.. keys, "type"] : keys);
        var name = before is null || node["name"].Exists ? node.Name() ?? "" : before.Name;
        var type = node["type"].OneOf("type", [OAuthClient.Public, OAuthClient.Confidential]);
        var input = new ClientInput(name, before?.IsConfidential ?? type != OAuthClient.Public)
        {
            GrantTypes = List(node["grantTypes"], before?.GrantTypes, item => item.OneOf("grant type", ClientGrants.All)),
            RedirectUris = List(node["redirectUris"], before?.RedirectUris, RedirectUri),
            Scopes = List(node["scopes"], before?.Scopes, item => Scope(item, schema)),
            Roles = List(node["roles"], before?.Roles, item => item.RequiredText()),
            SkipsConsent = node["skipConsent"].Boolean() ?? before?.SkipsConsent ?? false,
        };
        foreach (var (key, fault) in input.Faults())
        {
            node[key].Fault(fault);
        }

        return input;
    });

    private static IReadOnlyList<string> List(InputNode node, IReadOnlyList<string>? before, Func<InputNode, string?> read)
    {
        var items = node.Items();
        if (items.Count > MaxItems)
        {
            node.Fault($"This can have at most {MaxItems} items.");
        }

        return node.Exists ? [.. items.Take(MaxItems).Select(read).OfType<string>()] : before ?? [];
    }

    private static string RedirectUri(InputNode node)
    {
        var text = node.RequiredText();
        if (!ReturnUrls.IsSafe(text) || text.Contains('#') || QueryHelpers.ParseQuery(new Uri(text).Query).ContainsKey("iss"))
        {
            node.Fault($"This must be {ReturnUrls.Expected}, with no fragment and no parameter iss.");
        }

        return text;
    }

    private static string? Scope(InputNode node, RelateSchema schema)
    {
        try
        {
            return node.Text() is { } text && !OAuthScopes.IsStandard(text) ? Permission.Parse(text, schema).Text : null;
        }
        catch (RecordValidationException error)
        {
            node.Fault(error.Message);
            return null;
        }
    }

    private IEnumerable<(string Key, string Fault)> Faults()
    {
        if (string.IsNullOrWhiteSpace(Name))
        {
            yield return ("name", "A client needs a name, for its users to know it by.");
        }

        if (GrantTypes.All(grant => grant == ClientGrants.Refresh))
        {
            yield return ("grantTypes", $"Name {ClientGrants.Code}, {ClientGrants.Credentials} or {ClientGrants.Device}.");
        }

        if (GrantTypes.Contains(ClientGrants.Code) && RedirectUris.Count == 0)
        {
            yield return ("redirectUris", $"The grant {ClientGrants.Code} needs at least one.");
        }

        if (GrantTypes.Contains(ClientGrants.Credentials) && !IsConfidential)
        {
            yield return ("grantTypes", $"A public client has no secret, so it cannot use {ClientGrants.Credentials}.");
        }
        else if (GrantTypes.Contains(ClientGrants.Credentials) && Roles.Count == 0)
        {
            yield return ("roles", $"The grant {ClientGrants.Credentials} needs a role to act with.");
        }
    }
}
