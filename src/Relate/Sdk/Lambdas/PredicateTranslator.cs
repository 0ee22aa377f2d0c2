using System.Globalization;
using System.Linq.Expressions;
using System.Text.Json.Nodes;
using Relate.Model;

namespace Relate.Sdk;

/// <summary>Turns a predicate into the filter that matches the same records, or refuses it.</summary>
internal sealed class PredicateTranslator(ParameterExpression record, ObjectSchema schema, RelateSchema relations)
{
    private static readonly Dictionary<ExpressionType, (string Name, ExpressionType Mirror)> Comparisons = new()
    {
        [ExpressionType.Equal] = ("eq", ExpressionType.Equal),
        [ExpressionType.NotEqual] = ("ne", ExpressionType.NotEqual),
        [ExpressionType.GreaterThan] = ("gt", ExpressionType.LessThan),
        [ExpressionType.GreaterThanOrEqual] = ("gte", ExpressionType.LessThanOrEqual),
        [ExpressionType.LessThan] = ("lt", ExpressionType.GreaterThan),
        [ExpressionType.LessThanOrEqual] = ("lte", ExpressionType.GreaterThanOrEqual),
    };

    public static JsonObject Translate(LambdaExpression predicate, ObjectSchema schema, RelateSchema relations)
    {
        ArgumentNullException.ThrowIfNull(predicate);
        return new PredicateTranslator(predicate.Parameters[0], schema, relations).Translate(predicate.Body);
    }

    private JsonObject Translate(Expression test) => test switch
    {
        _ when !test.Uses(record) => JsonFilters.Always((bool)test.Evaluate()!),
        BinaryExpression { NodeType: ExpressionType.AndAlso or ExpressionType.And } both => Join(both, JsonFilters.And, false),
        BinaryExpression { NodeType: ExpressionType.OrElse or ExpressionType.Or } either => Join(either, JsonFilters.Or, true),
        UnaryExpression { NodeType: ExpressionType.Not } negation => JsonFilters.Not(Translate(negation.Operand)),
        BinaryExpression comparison when Comparisons.ContainsKey(comparison.NodeType) => Compare(comparison),
        ConditionalExpression choice when !choice.Test.Uses(record) =>
            Translate((bool)choice.Test.Evaluate()! ? choice.IfTrue : choice.IfFalse),
        MemberExpression { Member.Name: nameof(Nullable<>.HasValue), Expression: { Type.IsValueType: true } inner } =>
            LambdaFields.RequirePath(inner, record).Term("ne", null),
        TypeBinaryExpression { NodeType: ExpressionType.TypeIs } kind when kind.Expression == record => IsA(kind),
        MethodCallExpression call when call.Object?.Type != typeof(JsonRecord) =>
            new RelationTranslator(record, schema, relations).Translate(call)
                ?? new CallTranslator(record, schema, relations).Translate(call),
        _ => Compare(Expression.Equal(test, Expression.Constant(true))),
    };

    private JsonObject IsA(TypeBinaryExpression test) =>
        schema.Members.FirstOrDefault(member => member.Name == RecordClass.ObjectNameOf(test.TypeOperand)) switch
        {
            null => throw test.Untranslatable($"No object that extends {schema} is named after {test.TypeOperand.Name}."),
            var member when member == schema => JsonFilters.Always(true),
            var member => new LambdaField(Field.Object.Name, typeof(string))
                .Term("in", member.Members.Select(kin => kin.Name).ToList()),
        };

    /// <summary>As in C#, the right side is not worked out if the left decides, since it may rely on that.</summary>
    private JsonObject Join(BinaryExpression test, Func<JsonObject, JsonObject, JsonObject> join, bool deciding)
    {
        var left = Translate(test.Left);
        return left.IsAlways(deciding) ? left : join(left, Translate(test.Right));
    }

    private JsonObject Compare(BinaryExpression test)
    {
        var (side, kind, bound) = test.Left.Uses(record)
            ? (test.Left, test.NodeType, test.Right)
            : (test.Right, Comparisons[test.NodeType].Mirror, test.Left);
        if (bound.Uses(record))
        {
            throw test.Untranslatable("A property can be compared with a value, but not with another property.");
        }

        if (side is not BinaryExpression { NodeType: ExpressionType.Coalesce } fallback || fallback.Right.Uses(record))
        {
            return Compare(LambdaFields.RequirePath(side, record), kind, bound.Evaluate());
        }

        var field = LambdaFields.RequirePath(fallback.Left, record);
        var filter = Compare(field, kind, bound.Evaluate());
        return (bool)Expression.MakeBinary(kind, Expression.Convert(fallback.Right, side.Type), bound).Evaluate()!
            ? JsonFilters.Or(filter, field.Term("eq", null))
            : JsonFilters.And(filter, field.Term("ne", null));
    }

    private static JsonObject Compare(LambdaField field, ExpressionType kind, object? bound)
    {
        var isRange = kind is not (ExpressionType.Equal or ExpressionType.NotEqual);
        if (bound is null || !field.Type.IsEnum)
        {
            return bound is null && isRange ? JsonFilters.Always(false) : field.Term(Comparisons[kind].Name, bound);
        }

        // The compiler compares enums as numbers, while the store holds their names.
        var members = Enum.GetValues(field.Type).Cast<object>();
        return isRange
            ? field.Term("in", members.Where(member => Holds(kind, member, bound)).ToList())
            : field.Term(Comparisons[kind].Name, Enum.ToObject(field.Type, bound));
    }

    private static bool Holds(ExpressionType kind, object member, object bound)
    {
        return (bool)Expression.MakeBinary(kind, NumberOf(member), NumberOf(bound)).Evaluate()!;

        static Expression NumberOf(object value) => Expression.Constant(Convert.ToDecimal(value, CultureInfo.InvariantCulture));
    }
}
