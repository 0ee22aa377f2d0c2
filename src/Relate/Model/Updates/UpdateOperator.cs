using System.Collections.Frozen;
using System.Text.Json;

namespace Relate.Model;

/// <summary>
/// Changes an attribute by way of the value that it has, as <c>{"votes": {"$inc": 1}}</c> does. It is applied inside the
/// write's transaction, so callers who race lose nothing. See <see cref="IncrementOperator"/> for an example.
/// </summary>
internal abstract class UpdateOperator(string name)
{
    public static FrozenDictionary<string, UpdateOperator> ByName { get; } =
        Registry.All<UpdateOperator>().ToFrozenDictionary(known => known.Name);

    /// <summary>The key in a request, with its <c>$</c>.</summary>
    public string Name => name;

    /// <summary>Completes "$inc works only on ...".</summary>
    public abstract string WorksOn { get; }

    /// <summary>The operators that an attribute takes, in the order of their names.</summary>
    public static IEnumerable<UpdateOperator> For(Field attribute) =>
        ByName.Values.Where(known => known.Fits(attribute)).OrderBy(known => known.Name, StringComparer.Ordinal);

    public abstract bool Fits(Field attribute);

    /// <summary>Reads what follows the operator's name, as a value of the attribute's type unless overridden.</summary>
    public virtual bool TryReadOperand(Field attribute, JsonElement json, out Value operand)
    {
        operand = Value.Missing;
        return !json.IsMissing() && attribute.Type.TryParse(json, out operand);
    }

    /// <summary>The attribute's new value. It is validated like a value that the caller sent.</summary>
    /// <exception cref="RecordValidationException">There is no such value.</exception>
    public abstract Value Apply(Field attribute, Value current, Value operand);
}
