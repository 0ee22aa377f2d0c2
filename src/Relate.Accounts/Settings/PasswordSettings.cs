namespace Relate.Accounts;

/// <summary>What a new password must be like, and how hard it is hashed.</summary>
internal sealed class PasswordSettings
{
    private const int Longest = 1024;

    public int MinLength { get; set; } = 8;

    public int MaxLength { get; set; } = 128;

    public bool RequireUppercase { get; set; } = true;

    public bool RequireLowercase { get; set; } = true;

    public bool RequireDigit { get; set; } = true;

    public bool RequireSymbol { get; set; } = true;

    /// <summary>The rounds of PBKDF2 with SHA-512. A hash with fewer is replaced when its user next logs in.</summary>
    public int HashIterations { get; set; } = 220_000;

    public IEnumerable<string> Faults(string section) =>
    [
        .. SettingRange.Check($"{section}:{nameof(MinLength)}", MinLength, 6, Longest),
        .. SettingRange.Check($"{section}:{nameof(MaxLength)}", MaxLength, MinLength, Longest),
        .. SettingRange.Check($"{section}:{nameof(HashIterations)}", HashIterations, 1000, 10_000_000),
    ];
}
