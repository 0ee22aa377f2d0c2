using System.Text.Json;

namespace Relate.Model;

/// <summary>Names a record of one of several objects, as <c>object/id</c>.</summary>
internal sealed class PolymorphicRefType(IReadOnlyList<string> targets, OnDelete onDelete, bool validates)
    : ReferenceType(onDelete, validates)
{
    /// <summary>Stands for the targets in the index's definition, so that adding a target does not rebuild the index.</summary>
    public const string AnyTarget = "*";

    public override IReadOnlyList<string> Targets => targets;

    public override string Expected => $"one of: {Quote.List(targets.Select(target => $"{target}/<id>"))}";

    public override Value Example => $"{targets[0]}/id";

    public override RecordKey KeyOf(Value value) => RecordKey.Parse(value);

    public override Value ValueOf(RecordKey key) => key.ToString();

    public override bool Allows(Value value) =>
        value.Text.Contains('/') && KeyOf(value) is { Id.Length: > 0 } key && targets.Contains(key.Object);

    public override bool Includes(AttributeType other) =>
        other is PolymorphicRefType reference && reference.Targets.All(targets.Contains) && (reference.Validates || !Validates);

    public override void WriteOptions(Utf8JsonWriter writer)
    {
        writer.WriteTexts("objects", targets.Order(StringComparer.Ordinal));
        base.WriteOptions(writer);
    }
}
