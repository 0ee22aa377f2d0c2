using System.Collections.Concurrent;
using Relate.Model;

namespace Relate.Engine;

/// <summary>
/// Tests records by following their relations: the way "from the row". Each target is judged once. Calls may run in parallel.
/// </summary>
/// <param name="table">Where to read.</param>
/// <param name="bound">The crossings whose far ends are known, and which so need no reads.</param>
internal sealed class RowFollower(TableView table, IReadOnlyDictionary<Crossing, Filter> bound)
{
    /// <summary>One holder that matches settles a term, so the first read of them is short.</summary>
    private const int FirstHolders = 4;

    private readonly ConcurrentDictionary<(Crossing Term, Value Key), bool> verdicts = [];
    private readonly ConcurrentDictionary<(Crossing Term, Value Key), Lazy<Task<bool>>> underWay = [];

    private int rowsLeft;

    /// <summary>True once it has read more than it was allowed. Its answers mean nothing from then on.</summary>
    public bool IsExhausted => RowsLeft < 0;

    public int RowsLeft => Volatile.Read(ref rowsLeft);

    /// <summary>Starts an attempt, which keeps the verdicts of earlier ones. No test may be running.</summary>
    public void Allow(int rows)
    {
        rowsLeft = rows;
        underWay.Clear();
    }

    public async ValueTask<bool> MatchesAsync(Filter filter, StoredRecord record) => filter switch
    {
        { IsBound: true } => filter.Matches(record),
        Negation negation => !await MatchesAsync(negation.Inner, record).ConfigureAwait(false),
        AllOf all => !await AnyIsAsync(false, all.Parts, record).ConfigureAwait(false),
        AnyOf any => await AnyIsAsync(true, any.Parts, record).ConfigureAwait(false),
        Crossing term when bound.TryGetValue(term, out var plain) => plain.Matches(record),
        Crossing { IsForward: true } term => await NamesAMatchAsync(term, record).ConfigureAwait(false),
        Crossing term => await JudgeAsync(term, term.Link.ValueFor(record), HasHolderAsync).ConfigureAwait(false),
        _ => filter.Matches(record),
    };

    /// <summary>Whether some part gives this answer. Those that need no reads are asked first.</summary>
    private async ValueTask<bool> AnyIsAsync(bool answer, IReadOnlyList<Filter> parts, StoredRecord record)
    {
        foreach (var part in parts.OrderBy(part => !part.IsBound))
        {
            if (await MatchesAsync(part, record).ConfigureAwait(false) == answer)
            {
                return true;
            }
        }

        return false;
    }

    private async ValueTask<bool> NamesAMatchAsync(Crossing term, StoredRecord record)
    {
        foreach (var id in term.Link.IdsIn(record))
        {
            if (await JudgeAsync(term, id, IsMatchAsync).ConfigureAwait(false))
            {
                return true;
            }
        }

        return false;
    }

    private ValueTask<bool> JudgeAsync(Crossing term, Value key, Func<Crossing, Value, ValueTask<bool>> judge)
    {
        return verdicts.TryGetValue((term, key), out var known) || IsExhausted
            ? new(known)
            : new(underWay.GetOrAdd((term, key), _ => new(KeepAsync)).Value);

        async Task<bool> KeepAsync()
        {
            var verdict = await judge(term, key).ConfigureAwait(false);
            return !IsExhausted && (verdicts[(term, key)] = verdict);
        }
    }

    private async ValueTask<bool> IsMatchAsync(Crossing term, Value id)
    {
        Interlocked.Decrement(ref rowsLeft);
        return await table.FindInFamilyAsync(term.Far.Schema, id.Text).ConfigureAwait(false) is { } target
            && await MatchesAsync(term.Far.Reach, target).ConfigureAwait(false)
            && await MatchesAsync(term.Far.Filter, target).ConfigureAwait(false);
    }

    private async ValueTask<bool> HasHolderAsync(Crossing term, Value value)
    {
        var (attribute, unbound) = (term.Link.Attribute, term.Far.UnboundTerms);
        var naming = Filter.Equal(attribute, value);
        var holders = term.Far.WithBoundTerms(plain => plain).Where(naming);
        var plan = holders.Plans(table, order: null)[0];
        if (!plan.Sources.All(source => source.Index?.Columns.Take(Pinned(source)).Any(column => column.Is(attribute)) is true))
        {
            // An index on the filter's own fields would be read again for every record that is tested.
            holders = term.Far.WithBoundTerms(Filter.Unindexed).Where(naming);
            plan = holders.Plans(table, order: null)[0];
        }

        var reader = new SourceReader(table, holders, plan, Math.Max(0, RowsLeft));
        var isFound = false;
        await foreach (var hit in plan.Sources.ToAsyncEnumerable().SelectMany(source => reader.ReadAsync(source, FirstHolders))
            .ConfigureAwait(false))
        {
            if ((isFound = await MatchesAsync(unbound, hit.Record).ConfigureAwait(false)) || IsExhausted)
            {
                break;
            }
        }

        Interlocked.Add(ref rowsLeft, -Math.Max(1, reader.RowsRead));
        return isFound;

        static int Pinned(Source source) => source.IsSingle ? source.Index!.Columns.Count : source.Pinned.Length;
    }
}
