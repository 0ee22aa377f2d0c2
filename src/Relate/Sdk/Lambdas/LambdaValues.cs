using System.Linq.Expressions;
using System.Reflection;

namespace Relate.Sdk;

/// <summary>The parts of a lambda that do not depend on the record, and so can be worked out ahead.</summary>
internal static class LambdaValues
{
    public static bool Uses(this Expression expression, ParameterExpression record)
    {
        var search = new ParameterSearch(record);
        search.Visit(expression);
        return search.IsFound;
    }

    /// <summary>Constants and captured variables, which are nearly all that occur, are read without compiling.</summary>
    public static object? Evaluate(this Expression expression) => expression switch
    {
        ConstantExpression constant => constant.Value,
        MemberExpression { Member: FieldInfo field, Expression: ConstantExpression { Value: { } closure } } =>
            field.GetValue(closure),
        _ => Expression.Lambda<Func<object?>>(Expression.Convert(expression, typeof(object)))
            .Compile(preferInterpretation: true)(),
    };

    /// <summary>The compiler turns an array into a span to call <c>Contains</c> on it, and a span cannot be evaluated.</summary>
    public static Expression WithoutSpan(this Expression collection) => collection switch
    {
        { Type.IsByRefLike: false } => collection,
        MethodCallExpression { Method.Name: "op_Implicit", Arguments: [var array] } => array.WithoutSpan(),
        UnaryExpression cast => cast.Operand.WithoutSpan(),
        _ => throw collection.Untranslatable("Use an array or a list in place of this span."),
    };

    public static NotSupportedException Untranslatable(this Expression part, string advice) =>
        new($"`{part}` cannot be made part of a query. {advice}");

    private sealed class ParameterSearch(ParameterExpression wanted) : ExpressionVisitor
    {
        public bool IsFound { get; private set; }

        protected override Expression VisitParameter(ParameterExpression node)
        {
            IsFound |= node == wanted;
            return node;
        }
    }
}
