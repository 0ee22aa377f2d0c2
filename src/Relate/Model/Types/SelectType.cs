using System.Text.Json;

[assembly: Relate.Register(typeof(Relate.Model.SelectType))]

namespace Relate.Model;

/// <summary>One of a fixed set of texts.</summary>
internal sealed class SelectType(IReadOnlyList<string> options) : TextType
{
    private readonly HashSet<string> allowed = [.. options];

    public static new SelectType Instance { get; } = new([]);

    public override string Name => "select";

    public override string Expected => $"one of: {Quote.List(options)}";

    public override IReadOnlyList<string> Choices => options;

    public override bool IsSearched => true;

    public override IReadOnlyList<string> OptionKeys => ["options"];

    public override bool Allows(Value value) => allowed.Contains(value.Text);

    public override bool Includes(AttributeType other) => other is SelectType select && allowed.IsSupersetOf(select.Choices);

    public override void WriteOptions(Utf8JsonWriter writer) => writer.WriteTexts("options", options);

    public override AttributeType WithOptions(InputNode definition, bool isRequired, IReadOnlyList<string> objectNames)
    {
        var node = definition["options"].Required();
        var items = node.Items();
        if (items.Count == 0 && node.Json.ValueKind == JsonValueKind.Array)
        {
            node.Fault("A select needs at least one option.");
        }

        var seen = new OrderedDictionary<string, bool>();
        foreach (var item in items)
        {
            if (item.Text() is { } option && !seen.TryAdd(option, true))
            {
                item.Fault($"{Quote.Text(option)} is listed twice.");
            }
        }

        return new SelectType([.. seen.Keys]);
    }
}
