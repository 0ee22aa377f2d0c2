using System.Text.Unicode;
using Relate.Storage;

namespace Relate.Testing;

/// <summary>Holds the caller to the port's limits, which SQLite and Azurite would let it pass.</summary>
internal sealed class CheckedTableStore(ITableStore inner, AzureRules rules) : ITableStore
{
    private const int NoteLength = 32 * 1024;

    public ValueTask<Row?> GetAsync(string partition, string key, CancellationToken cancellationToken)
    {
        CheckKey(partition);
        CheckKey(key);
        return inner.GetAsync(partition, key, cancellationToken);
    }

    public ValueTask<RowPage> ScanAsync(string partition, KeyRange range, int limit, CancellationToken cancellationToken)
    {
        CheckKey(partition);
        CheckCharacters(range.From);
        CheckCharacters(range.To);
        rules.Require(limit > 0, "a scan asks for no rows");
        return inner.ScanAsync(partition, range, limit, cancellationToken);
    }

    public ValueTask<WriteResult> WriteAsync(string partition, IReadOnlyList<RowWrite> writes)
    {
        CheckKey(partition);
        rules.Require(writes.Count is > 0 and <= TableLimits.BatchRows, $"a batch has {writes.Count} rows");
        rules.Require(writes.DistinctBy(write => write.Key).Count() == writes.Count, "a batch names a key twice");
        var bytes = writes.Sum(write => write.Value?.Length ?? 0);
        rules.Require(bytes <= TableLimits.BatchBytes, $"a batch has {bytes} bytes of values");
        foreach (var write in writes)
        {
            CheckKey(write.Key);
            rules.Require(write.Value is not { Length: > TableLimits.ValueBytes }, "a value is too large");
            rules.Require(Utf8.IsValid(write.Value), "a value is not UTF-8");
            rules.Require(write is not { Kind: RowWriteKind.Replace, ETag: null }, "a replace has no ETag");
        }

        return inner.WriteAsync(partition, writes);
    }

    public ValueTask<bool> AnnotateAsync(string partition, string key, string note)
    {
        CheckKey(partition);
        CheckKey(key);
        rules.Require(note.Length <= NoteLength, "a note is too long");
        return inner.AnnotateAsync(partition, key, note);
    }

    private void CheckKey(string key)
    {
        rules.Require(key.Length is > 0 and <= TableLimits.KeyLength, $"a key has {key.Length} characters");
        CheckCharacters(key);
    }

    private void CheckCharacters(string key) =>
        rules.Require(!key.AsSpan().ContainsAnyExcept(TableLimits.KeyCharacters), $"the key '{key}' leaves the key alphabet");
}
