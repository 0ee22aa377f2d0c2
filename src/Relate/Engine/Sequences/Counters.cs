using System.Buffers.Text;
using System.Text;
using Relate.Model;
using Relate.Storage;

namespace Relate.Engine;

/// <summary>
/// The rows that hold the highest number that each group of a <see cref="Sequence"/> has had. A counter never falls, and no
/// record has a number above its counter: the transaction that stores a number raises the counter too.
/// </summary>
internal static class Counters
{
    /// <summary>Long enough to hold a hash, for a value that is longer.</summary>
    private const int LongestGroup = 108;

    public static string PrefixOf(Sequence sequence) =>
        $"{RowKeys.CounterPrefix}{sequence.Origin}!{sequence.Attribute}!{sequence.Per}!";

    public static KeyRange RangeOf(Sequence sequence) => KeyRange.StartingWith(PrefixOf(sequence));

    public static string KeyOf(Sequence sequence, Value group)
    {
        var key = new StringBuilder(PrefixOf(sequence));
        KeyEncoding.AppendIdentity(key, group, LongestGroup);
        return key.ToString();
    }

    public static string KeyOf(Sequence sequence, StoredRecord record) => KeyOf(sequence, sequence.GroupOf(record));

    /// <summary>A group that has no row has had no number.</summary>
    public static long ValueOf(byte[]? row) => row is not null && Utf8Parser.TryParse(row, out long value, out _) ? value : 0;

    public static async ValueTask<long> ReadAsync(Transaction transaction, string key) =>
        ValueOf(await transaction.GetAsync(key).ConfigureAwait(false));

    /// <summary>Moves a counter up to a number, unless it is there or beyond.</summary>
    public static async ValueTask RaiseAsync(Transaction transaction, string key, long number)
    {
        var row = await transaction.GetAsync(key).ConfigureAwait(false);
        if (number > ValueOf(row))
        {
            transaction.Write(key, row, JsonText.Write(number, static (writer, value) => writer.WriteNumberValue(value)));
        }
    }
}

/// <summary>The highest number that has been seen for each counter, by its key.</summary>
internal sealed class HighestNumbers
{
    private readonly Dictionary<string, long> numbers = [];

    public IReadOnlyDictionary<string, long> ByKey => numbers;

    public void Note(string key, long number) => numbers[key] = Math.Max(number, numbers.GetValueOrDefault(key));

    public void Note(Sequence sequence, StoredRecord record)
    {
        if (sequence.NumberOf(record) is { } number)
        {
            Note(Counters.KeyOf(sequence, record), number);
        }
    }

    public long TakeNext(string key) => numbers[key] = numbers.GetValueOrDefault(key) + 1;

    public async ValueTask RaiseCountersAsync(Transaction transaction)
    {
        await numbers.Keys.ToList().ReadEachAsync(transaction.GetAsync).ConfigureAwait(false);
        foreach (var (key, number) in numbers)
        {
            await Counters.RaiseAsync(transaction, key, number).ConfigureAwait(false);
        }
    }
}
