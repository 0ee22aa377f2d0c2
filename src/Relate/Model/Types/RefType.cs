using System.Text.Json;
using Relate.Records;
using Relate.Values;

namespace Relate.Schema;

/// <summary>The id of a record of another object, or of the same one.</summary>
internal sealed class RefType(string target, OnDelete onDelete, bool validates) : ReferenceType(onDelete, validates)
{
    public string Target => Targets[0];

    public override IReadOnlyList<string> Targets { get; } = [target];

    public override string Expected => $"the id of a {Target}";

    public override RecordKey KeyOf(Value value) => new(Target, value.Text);

    public override Value ValueOf(RecordKey key) => key.Id;

    public override bool Includes(AttributeType other) =>
        other is RefType reference && reference.Target == Target && (reference.Validates || !Validates);

    public override void WriteOptions(Utf8JsonWriter writer)
    {
        writer.WriteString("object", Target);
        base.WriteOptions(writer);
    }
}
