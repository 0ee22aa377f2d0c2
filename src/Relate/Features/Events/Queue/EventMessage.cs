using System.Text;
using System.Text.Json;
using Relate.Storage;

namespace Relate.Events;

/// <summary>All that travels on the queue: where in the log to find the events. No record ever leaves the store.</summary>
internal sealed record EventMessage(string Workspace, long Sequence)
{
    private const int MaxWorkspaceLength = 128;
    private const long MaxSequence = 999_999_999_999_999;

    /// <returns>Null if the body is anything else.</returns>
    public static EventMessage? Parse(string body)
    {
        try
        {
            var json = JsonText.Parse(Encoding.UTF8.GetBytes(body));
            return json.GetProperty("workspace").GetString() is { Length: > 0 and <= MaxWorkspaceLength } workspace
                && !workspace.AsSpan().ContainsAnyExcept(TableLimits.KeyCharacters)
                && json.GetProperty("sequence").GetInt64() is > 0 and <= MaxSequence and var sequence
                ? new EventMessage(workspace, sequence)
                : null;
        }
        catch (Exception error)
            when (error is JsonException or KeyNotFoundException or InvalidOperationException or FormatException)
        {
            return null;
        }
    }

    public override string ToString() => Encoding.UTF8.GetString(Ledger.Encode(this));
}
