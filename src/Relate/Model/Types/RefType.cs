using System.Text.Json;

[assembly: Relate.Register(typeof(Relate.Model.RefType))]

namespace Relate.Model;

/// <summary>The id of a record of another object, or of the same one.</summary>
internal sealed class RefType(string target, OnDelete onDelete, bool validates) : ReferenceType(onDelete, validates)
{
    public static new RefType Instance { get; } = new("", OnDelete.Restrict, validates: true);

    public string Target => Targets[0];

    public override IReadOnlyList<string> Targets { get; } = [target];

    public override string Expected => $"the id of a {Target}";

    public override Value Example => $"{Target}-id";

    public override IReadOnlyList<string> OptionKeys => RefReader.Keys;

    public override AttributeType WithOptions(InputNode definition, bool isRequired, IReadOnlyList<string> objectNames) =>
        RefReader.Read(definition, isRequired, objectNames);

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
