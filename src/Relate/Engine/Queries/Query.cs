using System.Collections.Frozen;
using Relate.Model;

namespace Relate.Engine;

/// <summary>Which records of an object are wanted, and for a page, in what order and from where.</summary>
internal sealed record Query(ObjectSchema Schema, Filter Filter)
{
    public const int DefaultLimit = 100;

    /// <summary>How many records are gathered so that their refs can be followed side by side.</summary>
    public const int FollowedAtOnce = 64;

    public Ordering Order { get; init; } = Ordering.NewestFirst;

    public int Limit { get; init; } = DefaultLimit;

    public int Offset { get; init; }

    /// <summary>Ends a page early, after at least one record. Set it only if the reader follows the cursor to the end.</summary>
    public long MaxBytes { get; init; } = long.MaxValue;

    /// <summary>Called for each record put on the page, so that several queries can count against one limit.</summary>
    public Action<StoredRecord>? OnTaken { get; init; }

    /// <summary>From an earlier page of the same query. Null or empty starts at the beginning.</summary>
    public string? Cursor { get; init; }

    /// <summary>What access rules add to the filter. It may name hidden fields, and cursors stay valid when it changes.</summary>
    public Filter Reach { get; init; } = Filter.All;

    /// <summary>The attributes that the caller may not see, and which so no plan or advice may name.</summary>
    public IReadOnlySet<string> Hidden { get; init; } = FrozenSet<string>.Empty;

    /// <summary>The words of <c>$search</c>. They join <see cref="Reach"/>, since hidden fields must not be searched.</summary>
    public IReadOnlyList<string> Search { get; init; } = [];

    /// <summary>The objects of a family to read, each with its part of the reach. Null reads the object's own records.</summary>
    public IReadOnlyList<Member>? Members { get; init; }

    /// <summary>A last test that needs reads of its own, such as "is it on this list?". Calls may run in parallel.</summary>
    public Func<StoredRecord, ValueTask<bool>>? Sieve { get; init; }

    /// <summary>Identifies the <see cref="Sieve"/>, so that a cursor made with another one is refused.</summary>
    public string SieveName { get; init; } = "";

    /// <summary>True if a write needs the answer, so that a missing index is the server's fault and not the caller's.</summary>
    public bool IsForConstraint { get; init; }

    /// <summary>The fields that the caller filters or sorts by.</summary>
    public IEnumerable<Field> Fields => Filter.Fields.Concat(Order.Fields);

    /// <summary>Reads the paths of an order or an aggregate as the caller. Calls may run in parallel.</summary>
    public Func<FieldPath, StoredRecord, ValueTask<Value>>? ReadPath { get; init; }

    /// <summary>The record's place in the order, with the values beyond its refs.</summary>
    public async ValueTask<Position> PositionOfAsync(StoredRecord record)
    {
        var values = new Value[Order.Columns.Count];
        for (var index = 0; index < values.Length; index++)
        {
            var column = Order.Columns[index];
            values[index] = column.Field.Type.Comparable(
                Order.PathOf(column) is { } path ? await ReadPath!(path, record).ConfigureAwait(false) : record[column.Field]);
        }

        return new Position(values, record.Id);
    }

    public Query Where(Filter filter) => this with { Filter = Filter.And(Filter, filter) };

    /// <summary>Takes in the records of every descendant, with no regard to access.</summary>
    public Query WithDescendants() =>
        Schema.HasChildren ? this with { Members = [.. Schema.Members.Select(member => new Member(member, Reach))] } : this;

    /// <summary>False if a term on <c>_object</c> rules the member out.</summary>
    public bool Admits(ObjectSchema member) =>
        Filter.Terms.OfType<OneOf>().All(term => term.Field != Field.Object || term.Values.Contains(member.Name));

    public Query Paged(Paging paging) => this with
    {
        Limit = paging.Limit,
        Offset = paging.Offset,
        Cursor = paging.Cursor,
        MaxBytes = paging.MaxBytes ?? long.MaxValue,
    };
}

/// <summary>Which part of a collection is wanted.</summary>
internal readonly record struct Paging(int Limit, int Offset = 0, string? Cursor = null, long? MaxBytes = null);

/// <summary>Records in order. The cursor is null if none follow.</summary>
internal sealed record RecordPage(IReadOnlyList<StoredRecord> Records, string? NextCursor)
{
    public static RecordPage Empty { get; } = new([], null);
}
