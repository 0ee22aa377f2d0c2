using System.Text.Json;
using Relate.Json;
using Relate.Values;

namespace Relate.Schema;

/// <summary>One of a fixed set of texts.</summary>
internal sealed class SelectType(IReadOnlyList<string> options) : TextType
{
    public const string TypeName = "select";

    private readonly HashSet<string> allowed = [.. options];

    public IReadOnlyList<string> Options => options;

    public override string Name => TypeName;

    public override string Expected => $"one of: {Quote.List(options)}";

    public override bool Allows(Value value) => allowed.Contains(value.Text);

    public override bool Includes(AttributeType other) => other is SelectType select && allowed.IsSupersetOf(select.Options);

    public override void WriteOptions(Utf8JsonWriter writer) => writer.WriteTexts("options", options);
}
