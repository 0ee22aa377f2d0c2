using System.Linq.Expressions;
using System.Reflection;
using System.Text.Json;

namespace Relate.Sdk;

/// <summary>The key of a <c>GroupBy</c>: what the engine is asked to group by, and how a group's values become the key.</summary>
internal sealed class Grouping<TKey>
{
    private const string Advice = "Group by a property, or by several as in new { deal.Stage, deal.Owner }.";

    private readonly IReadOnlyList<Expression> parts;

    /// <summary>Puts the parts together. Null if the key is one value.</summary>
    private readonly Func<object?[], object?>? combine;

    public Grouping(LambdaExpression key)
    {
        ArgumentNullException.ThrowIfNull(key);
        (parts, combine) = key.Body switch
        {
            NewExpression { Constructor: { } constructor, Arguments.Count: > 0 } created =>
                (created.Arguments, values => constructor.Invoke(BindingFlags.DoNotWrapExceptions, null, values, null)),
            MethodCallExpression { Method: var create } call when IsTupleFactory(create) && call.Arguments.Count > 0 =>
                (call.Arguments, values => create.Invoke(null, values)),
            NewExpression or MemberInitExpression => throw key.Body.Untranslatable(Advice),
            var only => ((IReadOnlyList<Expression>)[only], (Func<object?[], object?>?)null),
        };
        Keys = [.. parts.Select(part => KeyOf(part, key.Parameters[0]))];
    }

    /// <summary>Each part as <c>$groupBy</c> spells it, with the time zone of its period.</summary>
    public IReadOnlyList<(string Text, TimeZoneInfo Zone)> Keys { get; }

    /// <exception cref="InvalidCastException">A part's type cannot hold its value.</exception>
    public TKey Read(Value[] values) => combine is null
        ? RecordJson.Read<TKey>(values[0], SubjectOf(0))!
        : (TKey)combine([.. values.Select(ReadPart)])!;

    private static bool IsTupleFactory(MethodInfo method) =>
        method.Name == nameof(Tuple.Create)
        && (method.DeclaringType == typeof(Tuple) || method.DeclaringType == typeof(ValueTuple));

    private static (string Text, TimeZoneInfo Zone) KeyOf(Expression part, ParameterExpression record)
    {
        if (part is not MethodCallExpression { Method.Name: nameof(QueryFunctions.PeriodOf), Arguments: var arguments } call
            || call.Method.DeclaringType != typeof(QueryFunctions))
        {
            return (LambdaFields.PathOf(part, record), TimeZoneInfo.Utc);
        }

        if (arguments.Skip(1).FirstOrDefault(argument => argument.Uses(record)) is { } varying)
        {
            throw varying.Untranslatable("The period and the time zone must be the same for every record.");
        }

        var period = CalendarPeriods.Spell((CalendarPeriod)arguments[1].Evaluate()!);
        var zone = (TimeZoneInfo?)arguments.ElementAtOrDefault(2)?.Evaluate();
        return ($"{LambdaFields.PathOf(arguments[0], record)}:{period}", zone ?? TimeZoneInfo.Utc);
    }

    private string SubjectOf(int index) => $"A group's {Keys[index].Text}";

    private object? ReadPart(Value value, int index)
    {
        var (json, type) = (JsonText.Parse(JsonText.Write(value.WriteTo)), parts[index].Type);
        try
        {
            return json.Deserialize(type, RecordJson.Options);
        }
        catch (JsonException error)
        {
            throw RecordJson.Unfit(SubjectOf(index), json, type, error);
        }
    }
}
