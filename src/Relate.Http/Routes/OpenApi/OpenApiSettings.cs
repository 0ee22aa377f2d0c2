namespace Relate.Http;

/// <summary>How the API's description introduces itself, from the <c>Relate:OpenApi</c> section.</summary>
internal sealed class OpenApiSettings
{
    public const string Section = "Relate:OpenApi";

    public string Title { get; set; } = "Relate API";

    /// <summary>That of the application's API, not of Relate Functions.</summary>
    public string Version { get; set; } = "1.0.0";

    public IEnumerable<string> Faults() =>
        string.IsNullOrWhiteSpace(Title) || string.IsNullOrWhiteSpace(Version)
            ? [$"{Section}:Title and {Section}:Version cannot be empty."]
            : [];
}
