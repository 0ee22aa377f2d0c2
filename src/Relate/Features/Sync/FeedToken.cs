using System.Buffers.Text;
using System.Globalization;
using System.Security.Cryptography;
using System.Text;
using System.Text.RegularExpressions;

namespace Relate.Sync;

/// <summary>
/// A position as text. It is signed, since a forged one would read the log from before the caller had any access. The
/// signature covers the caller's view as well, so a token stops working when that changes.
/// </summary>
internal sealed partial record FeedToken(FeedPosition Position, string Signature)
{
    private const int SignatureBytes = 15;

    /// <summary>
    /// The key is the workspace's epoch: random, never shown to callers, and new if the workspace is made anew.
    /// </summary>
    public static FeedToken Sign(FeedPosition position, string epoch, string view)
    {
        var hash = HMACSHA256.HashData(Encoding.UTF8.GetBytes(epoch), Encoding.UTF8.GetBytes($"{Spell(position)}\n{view}"));
        return new FeedToken(position, Base64Url.EncodeToString(hash.AsSpan(0, SignatureBytes)));
    }

    public static FeedToken Parse(string text)
    {
        if (Syntax().Match(text) is not { Success: true, Groups: var parts })
        {
            throw new RecordValidationException(
                "since", "This is not a sync token. Send the \"next\" of the page before, \"now\", or nothing to start.");
        }

        var position = new FeedPosition(Number("sequence"), (int)Number("rows"), (int)Number("source"), parts["id"].Value);
        return new FeedToken(position, parts["signature"].Value);

        long Number(string name) => long.Parse(parts[name].ValueSpan, CultureInfo.InvariantCulture);
    }

    public bool IsSignedFor(string epoch, string view) => CryptographicOperations.FixedTimeEquals(
        Encoding.ASCII.GetBytes(Signature), Encoding.ASCII.GetBytes(Sign(Position, epoch, view).Signature));

    public override string ToString() => $"{Signature}.{Spell(Position)}";

    private static string Spell(FeedPosition at) =>
        string.Create(CultureInfo.InvariantCulture, $"{at.Sequence}.{at.Rows}.{at.Source}~{at.LastId}");

    [GeneratedRegex(
        """
        \A(?<signature>[A-Za-z0-9_-]{20})
        \.(?<sequence>[0-9]{1,16})\.(?<rows>[0-9]{1,9})\.(?<source>[0-9]{1,5})~(?<id>[A-Za-z0-9_.-]{0,400})\z
        """,
        RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex Syntax();
}
