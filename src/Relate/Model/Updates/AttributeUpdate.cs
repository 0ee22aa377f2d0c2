using System.Text.Json;

namespace Relate.Model;

/// <summary>The operators that a caller sent in place of an attribute's value, which apply in the order sent.</summary>
internal sealed class AttributeUpdate(IReadOnlyList<(UpdateOperator Operator, Value Operand)> steps)
{
    public IReadOnlyList<(UpdateOperator Operator, Value Operand)> Steps => steps;

    /// <summary>Whether JSON that is no value of its attribute was meant as an update, because it has a key with <c>$</c>.</summary>
    public static bool IsMeant(JsonElement json) =>
        json.ValueKind == JsonValueKind.Object && json.EnumerateObject().Any(property => property.Name.StartsWith('$'));

    /// <returns>Null after a fault, which is added to <paramref name="issues"/>.</returns>
    public static AttributeUpdate? Read(Field attribute, JsonElement json, List<ValidationIssue> issues)
    {
        List<(UpdateOperator, Value)> steps = [];
        foreach (var property in json.EnumerateObject())
        {
            if (!UpdateOperator.ByName.TryGetValue(property.Name, out var known))
            {
                return Refuse($"{Quote.Text(property.Name)} is not an update operator. {Choices(attribute)}");
            }

            if (!known.Fits(attribute))
            {
                return Refuse($"{known.Name} works only on {known.WorksOn}. {Choices(attribute)}");
            }

            if (!known.TryReadOperand(attribute, property.Value, out var operand))
            {
                var wanted = RecordValidator.Wanted(attribute.Type, property.Value) ?? $"{attribute.Type.Expected}.";
                return Refuse($"The {known.Name} of {attribute} must be {wanted}");
            }

            steps.Add((known, operand));
        }

        return new AttributeUpdate(steps);

        AttributeUpdate? Refuse(string message)
        {
            issues.Add(new ValidationIssue(attribute.Name, message));
            return null;
        }
    }

    public Value ApplyTo(Field attribute, Value current) =>
        steps.Aggregate(current, (value, step) => step.Operator.Apply(attribute, value, step.Operand));

    private static string Choices(Field attribute) =>
        $"Send {attribute} a value{string.Concat(UpdateOperator.For(attribute).Select(known => $", or {known.Name}"))}.";
}
