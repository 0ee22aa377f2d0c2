using System.Collections;
using System.Linq.Expressions;
using System.Text;
using System.Text.Json.Nodes;
using Relate.Model;

namespace Relate.Sdk;

/// <summary>Translates the method calls that a filter has an equal for.</summary>
internal sealed class CallTranslator(ParameterExpression record, ObjectSchema schema, RelateSchema relations)
{
    private const string Advice =
        "The calls that can are Contains on a collection of values; Contains and Any on an attribute with many; "
        + "StartsWith, EndsWith, Contains and Equals on text; "
        + "string.IsNullOrEmpty; and QueryFunctions.Like and IsOn.";

    private const int LastCodePoint = 0x10FFFF;

    public JsonObject Translate(MethodCallExpression call)
    {
        List<Expression> operands = call.Object is null ? [.. call.Arguments] : [call.Object, .. call.Arguments];
        var owner = call.Method.DeclaringType!;
        return new ArrayTranslator(record, schema, relations).Translate(call) ?? (call.Method.Name, operands) switch
        {
            (nameof(QueryFunctions.Like), [var text, var pattern]) when owner == typeof(QueryFunctions) =>
                FieldOf(text).Term("like", ValueOf(pattern)),
            (nameof(QueryFunctions.IsOn), [var instant, var day, var zone]) when owner == typeof(QueryFunctions) =>
                On(FieldOf(instant), (DateOnly)ValueOf(day)!, (TimeZoneInfo?)ValueOf(zone)),
            (nameof(string.IsNullOrEmpty), [var text]) when owner == typeof(string) =>
                FieldOf(text).Term("in", new[] { null, "" }),
            (_, [var text, var part]) when owner == typeof(string) => Text(call, text, part, StringComparison.Ordinal),
            (_, [var text, var part, var how]) when owner == typeof(string) && how.Type == typeof(StringComparison) =>
                Text(call, text, part, (StringComparison)ValueOf(how)!),
            (nameof(Enumerable.Contains), [_, _] or [_, _, ConstantExpression { Value: null }])
                when owner.Namespace?.Split('.')[0] == nameof(System) => OneOf(call, operands[0], operands[1]),
            _ => throw call.Untranslatable(Advice),
        };
    }

    /// <summary>All text that starts with a prefix lies in one range, so an index can find it.</summary>
    private static JsonObject StartingWith(LambdaField field, string prefix)
    {
        var from = field.Term("gte", prefix);
        var runes = prefix.EnumerateRunes().Reverse().SkipWhile(rune => rune.Value == LastCodePoint).Reverse().ToList();
        if (runes.Count == 0)
        {
            return from;
        }

        runes[^1] = new Rune(runes[^1].Value == 0xD7FF ? 0xE000 : runes[^1].Value + 1);
        return JsonFilters.And(from, field.Term("lt", string.Concat(runes)));
    }

    /// <summary>The day is spelt as its two ends, so that the filter keeps its time zone when it is saved as a list.</summary>
    private static JsonObject On(LambdaField field, DateOnly day, TimeZoneInfo? zone)
    {
        var (first, last) = Days.InstantsOf(day, zone ?? TimeZoneInfo.Utc);
        return JsonFilters.And(field.Term("gte", first), field.Term("lte", last));
    }

    private JsonObject Text(MethodCallExpression call, Expression text, Expression part, StringComparison comparison)
    {
        var field = FieldOf(text);
        var value = ValueOf(part)?.ToString();
        var ignoresCase = comparison is StringComparison.OrdinalIgnoreCase or StringComparison.InvariantCultureIgnoreCase;
        var isOrdinal = comparison == StringComparison.Ordinal;
        return (call.Method.Name, value) switch
        {
            (nameof(string.Equals), _) when isOrdinal || value is null => field.Term("eq", value),
            (_, null) => throw call.Untranslatable("The text to look for is null."),
            (nameof(string.Equals), _) when ignoresCase => field.Term("like", LikePattern.Escape(value)),
            (nameof(string.StartsWith), _)
                when ignoresCase || (isOrdinal && relations.FindField(schema, field.Name)?.Type is EmailType or FoldedTextType) =>
                field.Term("like", $"{LikePattern.Escape(value)}%"),
            (nameof(string.StartsWith), _) when isOrdinal => StartingWith(field, value),
            (nameof(string.EndsWith), _) when ignoresCase => field.Term("like", $"%{LikePattern.Escape(value)}"),
            (nameof(string.Contains), _) when ignoresCase => field.Term("like", $"%{LikePattern.Escape(value)}%"),
            _ => throw call.Untranslatable("Text is searched in any letter case. Pass StringComparison.OrdinalIgnoreCase."),
        };
    }

    private JsonObject OneOf(MethodCallExpression call, Expression collection, Expression item)
    {
        return ValueOf(collection.WithoutSpan()) switch
        {
            HashSet<string> { Comparer: not EqualityComparer<string> and var comparer } when comparer != StringComparer.Ordinal =>
                throw call.Untranslatable("The store cannot use the comparer of this set."),
            IEnumerable values => FieldOf(item).Term("in", values.Cast<object?>().ToList()),
            _ => throw call.Untranslatable("The collection is null."),
        };
    }

    private LambdaField FieldOf(Expression expression) => LambdaFields.RequirePath(expression, record);

    private object? ValueOf(Expression expression) => expression.Uses(record)
        ? throw expression.Untranslatable("Only a value that does not depend on the record can be used here.")
        : expression.Evaluate();
}
