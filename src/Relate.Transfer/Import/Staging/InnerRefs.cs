using Relate.Model;

namespace Relate.Transfer;

/// <summary>The refs by which rows name other rows of the same file, as employees name their managers.</summary>
internal sealed class InnerRefs : IDisposable
{
    private readonly ObjectSchema schema;
    private readonly StagingFile staged;
    private readonly List<Field> refs;
    private readonly Field[] keys;
    private readonly DiskMap? places;

    public InnerRefs(ObjectSchema schema, StagingFile staged)
    {
        this.schema = schema;
        this.staged = staged;
        refs = [.. schema.Attributes.Where(attribute => attribute.Reference?.Targets.Any(IsOwn) is true)];
        keys = [Field.Id, .. RefFinder.UniqueFieldsOf(schema)];
        places = refs.Count == 0 ? null : new DiskMap(staged.Count * keys.Length);
        foreach (var row in places is null ? [] : staged.All())
        {
            var input = row.ToInput(schema);
            foreach (var key in keys)
            {
                if ((key == Field.Id ? input.Id : input.Values.GetValueOrDefault(key)) is { IsMissing: false } value)
                {
                    places!.AddOrFind(KeyOf(key, value), row.Place);
                }
            }
        }
    }

    /// <summary>The row that a ref's cell names by its id or one of its unique values, if it names one.</summary>
    public StagedRow? Find(Field reference, Value cell) => PlaceOf(reference, cell) is { } place ? staged.At(place) : null;

    /// <summary>
    /// Every row, each after those that it names. Rows that name each other in a circle come as one group, since they
    /// can only be written together; every other row is a group of its own.
    /// </summary>
    public IEnumerable<IReadOnlyList<StagedRow>> InWritingOrder(RelateLimits limits) =>
        places is null ? staged.All().Select(row => new[] { row }) : DepthFirst(limits);

    public void Dispose() => places?.Dispose();

    private static string KeyOf(Field key, Value value) => $"{key.Name} {key.Type.Comparable(value)}";

    private IEnumerable<IReadOnlyList<StagedRow>> DepthFirst(RelateLimits limits)
    {
        using var reached = new DiskMap(staged.Count);
        var path = new Stack<long>();
        HashSet<long> onPath = [], awaited = [];
        var group = new List<StagedRow>();
        foreach (var _ in staged.All().Where(row => TryEnter(row.Place)))
        {
            while (path.TryPeek(out var place))
            {
                var row = staged.At(place);
                var targets = TargetsOf(row.ToInput(schema));
                if (targets.Exists(TryEnter))
                {
                    continue;
                }

                onPath.Remove(path.Pop());
                awaited.Remove(place);
                awaited.UnionWith(targets.Where(onPath.Contains));
                group.Add(row);
                if (group.Count > limits.MaxTransactionRecords)
                {
                    throw new LimitExceededException(
                        nameof(RelateLimits.MaxTransactionRecords),
                        $"Row {row.Number} is one of over {limits.MaxTransactionRecords} whose refs form a circle, "
                        + "which is too many "
                        + "to write together. Import the file without those refs first, and then in smaller parts with them");
                }

                if (awaited.Count == 0)
                {
                    yield return group;
                    group = [];
                }
            }
        }

        bool TryEnter(long place)
        {
            var isNew = reached.AddOrFind($"{place}", place) is null;
            if (isNew)
            {
                path.Push(place);
                onPath.Add(place);
            }

            return isNew;
        }
    }

    private bool IsOwn(string objectName) => schema.Lineage.Any(kin => kin.Name == objectName);

    private List<long> TargetsOf(RecordInput input) =>
        [.. refs.SelectMany(field => field.Type.ItemsOf(input.Values.GetValueOrDefault(field)), PlaceOf).OfType<long>()];

    private long? PlaceOf(Field reference, Value cell) =>
        refs.Contains(reference) && RefFinder.NameIn(reference, cell) is { } name && IsOwn(name.Object)
            ? keys.Select(key => key.Type.TryParse(name.Id, out var value) ? places!.Find(KeyOf(key, value)) : null)
                .FirstOrDefault(place => place is not null)
            : null;
}
