namespace Relate;

/// <summary>The settings of incoming and outgoing webhooks, from the <c>Relate:Webhooks</c> section.</summary>
public sealed class WebhookOptions
{
    internal const string Section = "Relate:Webhooks";

    /// <summary>The secret and workspace of each source of incoming webhooks, by its name.</summary>
    public IDictionary<string, WebhookSourceOptions> Sources { get; } =
        new Dictionary<string, WebhookSourceOptions>(StringComparer.OrdinalIgnoreCase);

    /// <summary>How far the signed time of an incoming webhook may be from now.</summary>
    public TimeSpan Tolerance { get; set; } = TimeSpan.FromMinutes(5);

    /// <summary>How long the target of an outgoing webhook has to answer.</summary>
    public TimeSpan Timeout { get; set; } = TimeSpan.FromSeconds(15);

    /// <summary>Host names or addresses that outgoing webhooks may reach over plain http, or on a private network.</summary>
    public IList<string> AllowedHosts { get; } = [];

    /// <summary>Set by the open switch.</summary>
    internal bool AllowsAnyTarget { get; set; }

    internal IEnumerable<string> Faults() =>
    [
        .. SettingRange.CheckWait($"{Section}:{nameof(Tolerance)}", Tolerance, TimeSpan.FromDays(1)),
        .. SettingRange.CheckWait($"{Section}:{nameof(Timeout)}", Timeout, TimeSpan.FromMinutes(2)),
        .. AllowedHosts.Where(host => Uri.CheckHostName(host) == UriHostNameType.Unknown)
            .Select(host => $"{Section}:{nameof(AllowedHosts)} has \"{host}\". Give a host alone, with no scheme or port."),
    ];
}

/// <summary>The settings under <c>Relate:Webhooks:Sources:{name}</c>.</summary>
public sealed class WebhookSourceOptions
{
    /// <summary>The signing secret, as the sender shows it. Without one the source is off.</summary>
    public string? Secret { get; set; }

    /// <summary>Is accepted as well, while the secret is being changed.</summary>
    public string? PreviousSecret { get; set; }

    /// <summary>Where its webhooks go. No signature covers a workspace, so a request cannot choose one.</summary>
    public string Workspace { get; set; } = Storage.Workspace.DefaultName;

    internal IEnumerable<string> Secrets => new[] { Secret, PreviousSecret }.Where(secret => !string.IsNullOrWhiteSpace(secret))!;
}
