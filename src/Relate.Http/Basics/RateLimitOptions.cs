namespace Relate.Http;

/// <summary>The settings under <c>Relate:RateLimit</c>. Each instance counts by itself.</summary>
public sealed class RateLimitOptions
{
    /// <summary>The requests of one user or key in a window. 0 means no limit.</summary>
    public int PerCaller { get; set; } = 6000;

    /// <summary>The requests from one address in a window that have no credentials or bad ones. 0 means no limit.</summary>
    public int PerAddress { get; set; } = 600;

    /// <summary>How long it is before the counts start again.</summary>
    public TimeSpan Window { get; set; } = TimeSpan.FromMinutes(1);

    /// <summary>
    /// A header such as <c>X-Forwarded-For</c>, whose last entry is the client's address. Set it only behind a proxy that
    /// always writes it, since clients can send any header.
    /// </summary>
    public string? AddressHeader { get; set; }

    internal IEnumerable<string> Faults(string section)
    {
        if (PerCaller < 0 || PerAddress < 0)
        {
            yield return $"{section}:{nameof(PerCaller)} and {section}:{nameof(PerAddress)} must be 0 or more.";
        }

        if (Window < TimeSpan.FromSeconds(1) || Window > TimeSpan.FromDays(1))
        {
            yield return $"{section}:{nameof(Window)} must be from 00:00:01 to one day.";
        }
    }
}
