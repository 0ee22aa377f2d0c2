using System.Collections;
using System.Linq.Expressions;
using System.Text.Json.Nodes;
using Relate.Model;

namespace Relate.Sdk;

/// <summary>Translates the tests on an attribute with <c>many</c>, such as <c>issue.Tags.Contains("red")</c>.</summary>
internal sealed class ArrayTranslator(ParameterExpression record, ObjectSchema schema, RelateSchema relations)
{
    private const string Advice =
        "An array can be tested by Tags.Contains(value), Tags.Any(), Tags.Any(tag => values.Contains(tag)) "
        + "and values.All(value => Tags.Contains(value)).";

    /// <returns>Null if the call is no test of an array.</returns>
    public JsonObject? Translate(MethodCallExpression call)
    {
        if (ContainsIn(call) is var (collection, item) && ArrayOf(collection) is { } searched)
        {
            return ValueOf(item) is { } value ? searched.Term("has", value) : JsonFilters.Always(false);
        }

        return (call.Method.DeclaringType == typeof(Enumerable) ? call.Method.Name : null, call.Arguments) switch
        {
            (nameof(Enumerable.Any), [var source]) => ArrayOf(source)?.Term("null", false),
            (nameof(Enumerable.Any), [var source, LambdaExpression test]) when ArrayOf(source) is { } array =>
                array.Term("hasAny", ValuesOf(Searched(test) ?? throw call.Untranslatable(Advice))),
            (nameof(Enumerable.Any) or nameof(Enumerable.All), [var values, LambdaExpression test])
                when Searched(test) is { } source && ArrayOf(source) is { } array =>
                array.Term(call.Method.Name == nameof(Enumerable.Any) ? "hasAny" : "hasAll", ValuesOf(values)),
            _ => null,
        };
    }

    private static (Expression Collection, Expression Item)? ContainsIn(Expression test)
    {
        if (test is not MethodCallExpression { Method.Name: nameof(Enumerable.Contains) } call)
        {
            return null;
        }

        List<Expression> operands = call.Object is null ? [.. call.Arguments] : [call.Object, .. call.Arguments];
        return operands is [_, _] or [_, _, ConstantExpression { Value: null }] && operands[0].Type != typeof(string)
            ? (operands[0].WithoutSpan(), operands[1])
            : null;
    }

    /// <summary>The <c>values</c> of <c>item => values.Contains(item)</c>, or null for any other lambda.</summary>
    private static Expression? Searched(LambdaExpression test) =>
        ContainsIn(test.Body) is var (collection, item) && item == test.Parameters[0] && !collection.Uses(test.Parameters[0])
            ? collection
            : null;

    private LambdaField? ArrayOf(Expression source) =>
        source is MemberExpression or MethodCallExpression { Method.Name: nameof(JsonRecord.Get) }
        && source.Uses(record)
        && LambdaFields.RequirePath(source, record) is var field
        && relations.FindField(schema, field.Name) is not { IsMany: false }
            ? field
            : null;

    private List<object?> ValuesOf(Expression collection) => ValueOf(collection) is IEnumerable values
        ? [.. values.Cast<object?>()]
        : throw collection.Untranslatable("The collection is null.");

    private object? ValueOf(Expression expression) =>
        expression.Uses(record) ? throw expression.Untranslatable(Advice) : expression.Evaluate();
}
