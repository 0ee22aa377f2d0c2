using Relate.Model;

namespace Relate.Accounts;

/// <summary>How the connection to the mail server is secured. There is no falling back to plain text.</summary>
internal enum MailSecurity
{
    StartTls,
    Tls,
    None,
}

/// <summary>Where mail goes: to an SMTP server if there is a host, and otherwise into a folder.</summary>
internal sealed class MailSettings
{
    public string? Host { get; set; }

    public int Port { get; set; } = 587;

    public MailSecurity Security { get; set; }

    public string? UserName { get; set; }

    public string? Password { get; set; }

    public string? From { get; set; }

    /// <summary>What the sender and the subjects call the app.</summary>
    public string AppName { get; set; } = "Relate";

    public string? Folder { get; set; }

    public bool UsesSmtp => !string.IsNullOrEmpty(Host);

    public bool IsSet => UsesSmtp || !string.IsNullOrEmpty(Folder);

    public IEnumerable<string> Faults(string section)
    {
        if (string.IsNullOrEmpty(From) ? UsesSmtp : !EmailType.Instance.Allows(From))
        {
            yield return $"{section}:{nameof(From)} must be the address that mail is sent from, such as hello@example.com.";
        }

        if (string.IsNullOrEmpty(UserName) != string.IsNullOrEmpty(Password))
        {
            yield return $"{section} needs both {nameof(UserName)} and {nameof(Password)}, or neither.";
        }

        foreach (var fault in SettingRange.Check($"{section}:{nameof(Port)}", Port, 1, ushort.MaxValue))
        {
            yield return fault;
        }
    }
}
