namespace Relate.Accounts;

/// <summary>How many wrong guesses, and how many requests for mail, are allowed within a window.</summary>
internal sealed class AttemptSettings
{
    public int PerEmail { get; set; } = 5;

    /// <summary>For one network address, whatever email addresses it names.</summary>
    public int PerAddress { get; set; } = 100;

    public TimeSpan Window { get; set; } = TimeSpan.FromMinutes(15);

    public IEnumerable<string> Faults(string section) =>
    [
        .. SettingRange.Check($"{section}:{nameof(PerEmail)}", PerEmail, 1, int.MaxValue),
        .. SettingRange.Check($"{section}:{nameof(PerAddress)}", PerAddress, 1, int.MaxValue),
        .. SettingRange.CheckWait($"{section}:{nameof(Window)}", Window, TimeSpan.FromDays(1)),
    ];
}
