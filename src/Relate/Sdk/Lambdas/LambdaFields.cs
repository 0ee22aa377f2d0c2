using System.Linq.Expressions;

namespace Relate.Sdk;

/// <summary>A field as a lambda names it.</summary>
/// <param name="Name">Its name in the schema.</param>
/// <param name="Type">The C# type that it is read as, before any conversion and without nullability.</param>
internal sealed record LambdaField(string Name, Type Type);

/// <summary>Finds the field that part of a lambda stands for.</summary>
internal static class LambdaFields
{
    private const string Advice = "Only a stored property of the record itself can be used here.";

    /// <summary>The field that a key selects.</summary>
    public static string NameOf(LambdaExpression key)
    {
        ArgumentNullException.ThrowIfNull(key);
        return Require(key.Body, key.Parameters[0]).Name;
    }

    /// <summary>The field that a total selects, perhaps beyond refs. Casts only choose the type of the result.</summary>
    public static string PathOf(LambdaExpression selector)
    {
        ArgumentNullException.ThrowIfNull(selector);
        return PathOf(selector.Body, selector.Parameters[0]);
    }

    /// <inheritdoc cref="PathOf(LambdaExpression)"/>
    public static string PathOf(Expression expression, ParameterExpression record) =>
        RequirePath(Unwrap(expression, (_, _) => true), record).Name;

    /// <summary>A field, perhaps beyond refs: <c>Follow&lt;Item&gt;(sale.Item).Name</c> is <c>item.name</c>.</summary>
    public static LambdaField RequirePath(Expression expression, ParameterExpression record)
    {
        var access = Unwrap(expression, KeepsValue);
        return OwnerOf(access) is MethodCallExpression { Method.Name: nameof(QueryFunctions.Follow) } follow
            && follow.Method.DeclaringType == typeof(QueryFunctions)
            ? new LambdaField(
                $"{RequirePath(follow.Arguments[0], record).Name}.{NameOn(access, follow.Type, record)}", Plain(access.Type))
            : Require(expression, record);
    }

    public static LambdaField Require(Expression expression, ParameterExpression record)
    {
        var access = Unwrap(expression, KeepsValue);
        var owner = OwnerOf(access);
        return owner is not null && Unwrap(owner, (_, to) => !to.IsValueType) == record
            ? new LambdaField(NameOn(access, record.Type, record), Plain(access.Type))
            : throw expression.Untranslatable(Advice);
    }

    private static Expression? OwnerOf(Expression access) => access switch
    {
        MemberExpression member => member.Expression,
        MethodCallExpression { Method.Name: nameof(JsonRecord.Get) or "get_Item", Object: { } owner }
            when owner.Type == typeof(JsonRecord) => owner,
        _ => null,
    };

    private static string NameOn(Expression access, Type owner, ParameterExpression record) => access switch
    {
        MemberExpression member => RecordClass.Of(owner).FieldNameOf(member.Member.Name),
        MethodCallExpression { Arguments: [var name] } when !name.Uses(record) => (string?)name.Evaluate(),
        _ => null,
    } ?? throw access.Untranslatable(Advice);

    private static Expression Unwrap(Expression expression, Func<Type, Type, bool> passes) => expression switch
    {
        UnaryExpression { NodeType: ExpressionType.Convert or ExpressionType.ConvertChecked } cast
            when passes(Plain(cast.Operand.Type), Plain(cast.Type)) => Unwrap(cast.Operand, passes),
        MemberExpression { Member.Name: nameof(Nullable<>.Value), Expression: { } inner }
            when Nullable.GetUnderlyingType(inner.Type) is not null => Unwrap(inner, passes),
        _ => expression,
    };

    /// <summary>A cast that can round or wrap would make the lambda disagree with the filter.</summary>
    private static bool KeepsValue(Type from, Type to)
    {
        var (source, target) = (Type.GetTypeCode(from), Type.GetTypeCode(to));
        return from == to || from == typeof(object) || to == typeof(object) || (from.IsEnum && source == target) || source switch
        {
            >= TypeCode.SByte and <= TypeCode.UInt16 =>
                target is TypeCode.Int32 or TypeCode.Int64 or >= TypeCode.Single and <= TypeCode.Decimal,
            TypeCode.Int32 or TypeCode.UInt32 => target is TypeCode.Int64 or TypeCode.Double or TypeCode.Decimal,
            TypeCode.Int64 or TypeCode.UInt64 => target is TypeCode.Decimal,
            _ => from == typeof(DateTime) && to == typeof(DateTimeOffset),
        };
    }

    private static Type Plain(Type type) => Nullable.GetUnderlyingType(type) ?? type;
}
