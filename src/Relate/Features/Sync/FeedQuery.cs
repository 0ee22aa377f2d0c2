namespace Relate.Sync;

/// <summary>What a reader wants of the change feed.</summary>
/// <param name="Since">The token of the page before, <see cref="Now"/>, or null to start with all current records.</param>
/// <param name="Limit">How many changes make a page.</param>
internal sealed record FeedQuery(string? Since, int Limit)
{
    /// <summary>In place of a token: leave out the current records, and give only what changes from here on.</summary>
    public const string Now = "now";

    /// <exception cref="RecordValidationException">It is not a token at all.</exception>
    public FeedToken? Token => Since is null or Now ? null : FeedToken.Parse(Since);

    /// <summary>Null for all that the caller may list.</summary>
    public IReadOnlyList<string>? Objects { get; init; }

    public bool WithRelationships { get; init; }

    public bool WithLists { get; init; }
}
