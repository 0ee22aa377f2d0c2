using System.Text.Json;

namespace Relate.Engine;

/// <summary>What one record gives to each measure.</summary>
internal readonly record struct Sample(Value Sum, Value Average, Value Min, Value Max);

/// <summary>The measures of some records. As in SQL, missing values take no part in them.</summary>
internal sealed class Totals
{
    private ExactNumber averaged;
    private long averagedCount;

    public long Count { get; set; }

    public ExactNumber Sum { get; private set; }

    public Value Average => averagedCount == 0 ? Value.Missing : averaged.DivideBy(averagedCount);

    public Value Min { get; private set; }

    public Value Max { get; private set; }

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

        Min = !sample.Min.IsMissing && (Min.IsMissing || sample.Min.CompareTo(Min) < 0) ? sample.Min : Min;
        Max = sample.Max.CompareTo(Max) > 0 ? sample.Max : Max;
    }
}

/// <summary>The measures of all the records, and of each group.</summary>
internal sealed class AggregateResult(Aggregation aggregation)
{
    private readonly Dictionary<Value, Totals> groups = [];

    public Totals Total { get; } = new();

    /// <summary>In the order of their keys.</summary>
    public IEnumerable<KeyValuePair<Value, Totals>> Groups => groups.OrderBy(group => group.Key);

    public Totals Group(Value key) => groups.GetValueOrDefault(key) ?? (groups[key] = new Totals());

    public void WriteTo(Utf8JsonWriter writer)
    {
        writer.WriteStartObject();
        Write(writer, "count", "groups", isAsked: true, totals => totals.Count);
        Write(writer, "sum", "groupSums", aggregation.Sum is not null, totals => totals.Sum);
        Write(writer, "avg", "groupAvgs", aggregation.Average is not null, totals => totals.Average);
        Write(writer, "min", "groupMins", aggregation.Min is not null, totals => totals.Min);
        Write(writer, "max", "groupMaxes", aggregation.Max is not null, totals => totals.Max);
        writer.WriteEndObject();
    }

    private void Write(Utf8JsonWriter writer, string name, string groupsName, bool isAsked, Func<Totals, Value> measure)
    {
        if (!isAsked)
        {
            return;
        }

        writer.WritePropertyName(name);
        measure(Total).WriteTo(writer);
        if (aggregation.GroupBy is not null)
        {
            writer.WriteStartObject(groupsName);
            foreach (var (key, totals) in Groups)
            {
                writer.WritePropertyName(NameOf(key));
                measure(totals).WriteTo(writer);
            }

            writer.WriteEndObject();
        }
    }

    /// <summary>The group of records with no value is named <c>null</c>. If there is one, the text "null" gains quotes.</summary>
    private string NameOf(Value key) =>
        key.Kind == ValueKind.Text && key.Text.Trim('"') == "null" && groups.ContainsKey(Value.Missing)
            ? $"\"{key}\""
            : key.ToString();
}
