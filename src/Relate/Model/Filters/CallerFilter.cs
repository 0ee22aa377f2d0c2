using System.Text.Json;

namespace Relate.Model;

/// <summary>A term with <c>$caller.id</c> among its values. A saved list with one shows each caller their own records.</summary>
internal sealed class CallerFilter(FilterOperator test, Operand operand) : UnboundFilter
{
    private const string Variable = UserType.CallerId;

    public override IEnumerable<Field> Fields => [operand.Field];

    /// <summary>Reads a term on an attribute that holds the ids of callers.</summary>
    public static Filter Read(FilterOperator test, Operand operand)
    {
        var asWritten = test.Read(operand);
        return !(ItemsOf(test, operand) ?? [operand]).Any(IsVariable) ? asWritten
            : test.TakesPattern ? throw operand.Fault($"{Variable} cannot be a pattern for {test.Name}. Use eq or in.")
            : new CallerFilter(test, operand);
    }

    /// <param name="callerId">
    /// Null for a caller who can own nothing. The variable then stays as text, which is nobody's id.
    /// </param>
    public Filter For(string? callerId)
    {
        var id = callerId ?? Variable;
        return test.Read(ItemsOf(test, operand) switch
        {
            null => operand with { Text = id },
            var items when operand.Json.ValueKind == JsonValueKind.Array => operand with { Json = ArrayOf(items, id) },
            var items => operand with { Text = null, Texts = [.. items.Select(item => IsVariable(item) ? id : item.Text!)] },
        });
    }

    public override string ToString() => For(callerId: null).ToString();

    private static IEnumerable<Operand>? ItemsOf(FilterOperator test, Operand operand) => test.TakesList ? operand.Items() : null;

    private static bool IsVariable(Operand item) => item.TryParse(TextType.Instance, out var value) && value.Text == Variable;

    private static JsonElement ArrayOf(IEnumerable<Operand> items, string id) => JsonText.Parse(JsonText.Write(writer =>
    {
        writer.WriteStartArray();
        foreach (var item in items)
        {
            if (IsVariable(item))
            {
                writer.WriteStringValue(id);
            }
            else
            {
                item.Json.WriteTo(writer);
            }
        }

        writer.WriteEndArray();
    }));
}
