using System.Globalization;

namespace Relate.Storage;

/// <summary>Another instance's request to make the next commit.</summary>
/// <param name="Note">The head's note, which differs for every bid.</param>
/// <param name="Sequence">The commit that the head was at. The next one ends the bid.</param>
/// <param name="Lease">How long to wait for that commit. A duration, so that no clocks need to agree.</param>
internal sealed record Bid(string Note, long Sequence, TimeSpan Lease);

/// <summary>
/// Makes the notes for this instance's bids, and remembers the latest bid of another instance. The head alone cannot be relied on
/// for that, because each batch of a large commit clears its note.
/// </summary>
internal sealed class HeadBids
{
    /// <summary>The note that takes a bid back.</summary>
    public const string Released = "released";

    private readonly string instance = Guid.NewGuid().ToString("N");
    private volatile Bid? rival;
    private volatile string? lapsedNote;
    private int made;

    public string NewNote(TimeSpan lease) =>
        string.Create(CultureInfo.InvariantCulture, $"{instance}:{++made}:{(int)lease.TotalMilliseconds}");

    public void Observe(string? note, long sequence)
    {
        if (note is null)
        {
            return;
        }

        rival = note.Split(':') is [var owner, _, var lease] && owner != instance && int.TryParse(lease, out var milliseconds)
            ? new Bid(note, sequence, TimeSpan.FromMilliseconds(milliseconds))
            : null;
    }

    /// <summary>The bid to give way to while the head is at <paramref name="sequence"/>, if any.</summary>
    public Bid? RivalAt(long sequence) =>
        rival is { } bid && bid.Sequence == sequence && bid.Note != lapsedNote ? bid : null;

    public void Lapse(Bid bid) => lapsedNote = bid.Note;
}
