using System.Runtime.CompilerServices;
using System.Text;
using Relate.Storage;

namespace Relate.Transfer;

/// <summary>Rows as a backup keeps them: a key, a tab and JSON on each line. A later line wins, and a bare key deletes.</summary>
internal static class RowLines
{
    public static void Write(Stream output, string key, byte[]? value)
    {
        var line = value is null ? Encoding.ASCII.GetBytes(key) : [.. Encoding.ASCII.GetBytes(key), (byte)'\t', .. value];

        // JSON can hold a bare line break only as white space.
        line.AsSpan().Replace((byte)'\n', (byte)' ');
        line.AsSpan().Replace((byte)'\r', (byte)' ');
        output.Write(line);
        output.WriteByte((byte)'\n');
    }

    public static int LengthOf(RowWrite row) => row.Key.Length + (row.Value is null ? 0 : 1 + row.Value.Length) + 1;

    /// <summary>The lines as batches, each of which leaves room for the head beside it.</summary>
    public static async IAsyncEnumerable<RowWrite[]> ReadAsync(
        Stream input, int headBytes, [EnumeratorCancellation] CancellationToken cancellationToken)
    {
        using var reader = new StreamReader(input, Encoding.UTF8);
        var batch = new Dictionary<string, RowWrite>();
        var bytes = headBytes;
        while (await reader.ReadLineAsync(cancellationToken).ConfigureAwait(false) is { } line)
        {
            var write = line.Split('\t', 2) is [var key, var value]
                ? RowWrite.Put(key, Encoding.UTF8.GetBytes(value)) with { IsLikelyNew = true }
                : RowWrite.Delete(line);
            if (batch.Count == TableLimits.BatchRows - 1 || bytes + write.Value?.Length > TableLimits.BatchBytes)
            {
                yield return [.. batch.Values];
                batch.Clear();
                bytes = headBytes;
            }

            batch[write.Key] = write;
            bytes += write.Value?.Length ?? 0;
        }

        yield return [.. batch.Values];
    }
}
