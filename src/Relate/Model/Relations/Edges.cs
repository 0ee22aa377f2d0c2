namespace Relate.Model;

/// <summary>How relationships are stored: each is a record that names its two ends as <c>object/id</c>.</summary>
internal static class Edges
{
    public static Field From { get; } = new("from", LinkType.Cascading);

    public static Field To { get; } = new("to", LinkType.Cascading);

    public static Field Type { get; } = new("type", TextType.Instance);

    public static Field Attributes { get; } = new("attributes", JsonType.Instance);

    public static ObjectSchema Schema { get; } = new("_relationship", [From, To, Type, Attributes])
    {
        Indexes =
        [
            IndexDefinition.NewestFirst,
            IndexDefinition.Sparse(new IndexColumn(From)),
            IndexDefinition.Sparse(new IndexColumn(To)),
            IndexDefinition.Sorted(new IndexColumn(Type)),
        ],
    };
}
