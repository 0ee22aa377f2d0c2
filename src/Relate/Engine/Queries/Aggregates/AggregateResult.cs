using System.Text.Json;

namespace Relate.Engine;

/// <summary>What one record gives to each measure.</summary>
internal readonly record struct Sample(Value Sum, Value Average, Spelled Min, Spelled Max);

/// <summary>The measures of some records. As in SQL, missing values take no part in them.</summary>
internal sealed class Totals
{
    private ExactNumber averaged;
    private long averagedCount;
    private Spelled min;
    private Spelled max;

    public long Count { get; set; }

    public ExactNumber Sum { get; private set; }

    public Value Average => averagedCount == 0 ? Value.Missing : averaged.DivideBy(averagedCount);

    public Value Min => min.Shown;

    public Value Max => max.Shown;

    /// <summary>The length of the texts that it keeps.</summary>
    public int TextLength => min.TextLength + max.TextLength;

    public void Add(Sample sample)
    {
        Count++;
        if (sample.Sum.Kind == ValueKind.Number)
        {
            Sum += sample.Sum.Number;
        }

        if (sample.Average.Kind == ValueKind.Number)
        {
            averaged += sample.Average.Number;
            averagedCount++;
        }

        min = !sample.Min.Compared.IsMissing && (min.Compared.IsMissing || sample.Min.IsBelow(min)) ? sample.Min : min;
        max = max.IsBelow(sample.Max) ? sample.Max : max;
    }
}

/// <summary>The measures of all the records, and of each group.</summary>
internal sealed class AggregateResult(Aggregation aggregation)
{
    private static readonly Comparer<Value[]> KeyOrder = Comparer<Value[]>.Create((x, y) => x.AsSpan().SequenceCompareTo(y));

    private static readonly EqualityComparer<Value[]> SameKeys = EqualityComparer<Value[]>.Create(
        (x, y) => x.AsSpan().SequenceEqual(y), keys => keys.Aggregate(0, (hash, key) => HashCode.Combine(hash, key)));

    private readonly Dictionary<Value[], Totals> groups = new(SameKeys);

    /// <summary>The name of each group of folded text, by the number of its key and its comparable value.</summary>
    private readonly Dictionary<(int Key, Value Compared), Value> spellings = [];

    public Totals Total { get; } = new();

    /// <summary>In the order of their keys. Each has a value for every key that the records are grouped by.</summary>
    public IEnumerable<KeyValuePair<Value[], Totals>> Groups =>
        groups.OrderBy(group => group.Key, KeyOrder).Select(group => KeyValuePair.Create(Shown(group.Key), group.Value));

    public Totals Group(Value[] keys) => groups.GetValueOrDefault(keys) ?? (groups[keys] = new Totals());

    /// <summary>Offers a spelling as the name of its group. The lowest wins, in every row that has the group.</summary>
    /// <returns>By how much the text that is kept has grown.</returns>
    public int Name(int key, Spelled group)
    {
        if (group.Spelling.IsMissing
            || (spellings.TryGetValue((key, group.Compared), out var known) && known.CompareTo(group.Spelling) <= 0))
        {
            return 0;
        }

        spellings[(key, group.Compared)] = group.Spelling;
        return group.Spelling.TextLength - known.TextLength;
    }

    /// <summary>Groups by one key are written as an object for each measure, and groups by several as <c>rows</c>.</summary>
    public void WriteTo(Utf8JsonWriter writer)
    {
        var measures = AskedMeasures();
        var ordered = Groups.ToList();
        writer.WriteStartObject();
        foreach (var measure in measures)
        {
            Write(writer, measure.Name, measure.Of(Total));
            if (aggregation.GroupBy.Count == 1)
            {
                writer.WriteStartObject(measure.GroupsName);
                ordered.ForEach(group => Write(writer, NameOf(group.Key[0]), measure.Of(group.Value)));
                writer.WriteEndObject();
            }
        }

        if (aggregation.GroupBy.Count > 1)
        {
            writer.WriteStartArray("rows");
            ordered.ForEach(group => WriteRow(writer, group.Key, group.Value, measures));
            writer.WriteEndArray();
        }

        writer.WriteEndObject();
    }

    private static void WriteRow(Utf8JsonWriter writer, Value[] keys, Totals totals, List<Measure> measures)
    {
        writer.WriteStartObject();
        writer.WriteStartArray("group");
        Array.ForEach(keys, key => key.WriteTo(writer));
        writer.WriteEndArray();
        measures.ForEach(measure => Write(writer, measure.Name, measure.Of(totals)));
        writer.WriteEndObject();
    }

    private static void Write(Utf8JsonWriter writer, string name, Value value)
    {
        writer.WritePropertyName(name);
        value.WriteTo(writer);
    }

    private Value[] Shown(Value[] keys) => [.. keys.Select((value, key) => spellings.GetValueOrDefault((key, value), value))];

    private List<Measure> AskedMeasures()
    {
        List<Measure> all =
        [
            new("count", "groups", IsAsked: true, totals => totals.Count),
            new("sum", "groupSums", aggregation.Sum is not null, totals => totals.Sum),
            new("avg", "groupAvgs", aggregation.Average is not null, totals => totals.Average),
            new("min", "groupMins", aggregation.Min is not null, totals => totals.Min),
            new("max", "groupMaxes", aggregation.Max is not null, totals => totals.Max),
        ];
        return all.FindAll(measure => measure.IsAsked);
    }

    /// <summary>The group of records with no value is named <c>null</c>. If there is one, the text "null" gains quotes.</summary>
    private string NameOf(Value key) =>
        key.Kind == ValueKind.Text && key.Text.Trim('"') == "null" && groups.ContainsKey([Value.Missing])
            ? $"\"{key}\""
            : key.ToString();

    private sealed record Measure(string Name, string GroupsName, bool IsAsked, Func<Totals, Value> Of);
}
