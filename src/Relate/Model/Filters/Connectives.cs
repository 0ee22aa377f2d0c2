namespace Relate.Model;

internal sealed class AllOf(IReadOnlyList<Filter> parts) : Filter
{
    public IReadOnlyList<Filter> Parts => parts;

    public override IEnumerable<Field> Fields => parts.SelectMany(part => part.Fields);

    public override bool IsBound => parts.All(part => part.IsBound);

    public override bool Matches(StoredRecord record)
    {
        for (var index = 0; index < parts.Count; index++)
        {
            if (!parts[index].Matches(record))
            {
                return false;
            }
        }

        return true;
    }

    public override string ToString() =>
        $"all({string.Join(", ", parts.Select(part => part.ToString()).Order(StringComparer.Ordinal))})";
}

internal sealed class AnyOf(IReadOnlyList<Filter> parts) : Filter
{
    public IReadOnlyList<Filter> Parts => parts;

    public override IEnumerable<Field> Fields => parts.SelectMany(part => part.Fields);

    public override bool IsBound => parts.All(part => part.IsBound);

    public override bool Matches(StoredRecord record) => parts.Any(part => part.Matches(record));

    public override string ToString() => $"any({string.Join(", ", parts)})";
}

internal sealed class Negation(Filter inner) : Filter
{
    public Filter Inner => inner;

    public override IEnumerable<Field> Fields => inner.Fields;

    public override bool IsBound => inner.IsBound;

    public override bool Matches(StoredRecord record) => !inner.Matches(record);

    public override string ToString() => $"not({inner})";
}
