using System.Linq.Expressions;
using System.Text.Json.Nodes;
using Relate.Model;

namespace Relate.Sdk;

/// <summary>Translates <c>Any</c> and <c>All</c> on the records that a relation leads to.</summary>
internal sealed class RelationTranslator(ParameterExpression record, ObjectSchema schema, RelateSchema relations)
{
    /// <returns>Null if the call is something else.</returns>
    public JsonObject? Translate(MethodCallExpression call)
    {
        if (call.Method.Name is not (nameof(Enumerable.Any) or nameof(Enumerable.All))
            || call.Arguments is not [MethodCallExpression source, ..]
            || call.Method.DeclaringType != typeof(Enumerable)
            || source.Method.DeclaringType != typeof(QueryFunctions))
        {
            return null;
        }

        var path = PathOf(source);
        var inner = call.Arguments switch
        {
            [_] => JsonFilters.Always(true),
            [_, LambdaExpression test] when !test.Body.Uses(record) =>
                PredicateTranslator.Translate(test, TargetOf(source, path), relations),
            _ => throw call.Untranslatable("The test must be a lambda that uses only the related record and values."),
        };
        var quantifier = call.Method.Name == nameof(Enumerable.Any) ? Quantifiers.Some : Quantifiers.Every;
        return new JsonObject { [path] = new JsonObject { [quantifier] = inner } };
    }

    private string PathOf(MethodCallExpression source) => (source.Method.Name, source.Arguments) switch
    {
        (nameof(QueryFunctions.FollowAll), [var ids]) => LambdaFields.RequirePath(ids, record).Name,
        (nameof(QueryFunctions.Related), [var owner, var name]) when !name.Uses(record) => $"{PathTo(owner)}{name.Evaluate()}",
        (nameof(QueryFunctions.Referring), [var owner, UnaryExpression { Operand: LambdaExpression reference }]) =>
            PathTo(owner) is var start ? start + ReverseName(source, start, reference) : "",
        _ => throw source.Untranslatable("Name the relation with FollowAll, Referring or Related."),
    };

    /// <summary>The refs that lead to a record, each followed by a dot. For the lambda's own record there are none.</summary>
    private string PathTo(Expression owner) => owner switch
    {
        _ when owner == record => "",
        UnaryExpression { NodeType: ExpressionType.Convert } cast => PathTo(cast.Operand),
        MethodCallExpression { Method.Name: nameof(QueryFunctions.Follow), Arguments: [var id] } =>
            $"{LambdaFields.RequirePath(id, record).Name}.",
        _ => throw owner.Untranslatable("A relation starts at the lambda's record, or at one that Follow leads to."),
    };

    private string ReverseName(MethodCallExpression source, string start, LambdaExpression reference)
    {
        var (holder, attribute) = (RecordClass.ObjectNameOf(reference.Parameters[0].Type), LambdaFields.NameOf(reference));
        return ObjectsAt(start).SelectMany(owner => relations.RelationsOf(owner).All).OfType<ReverseRelation>()
            .FirstOrDefault(reverse => reverse.Targets[0].Name == holder && reverse.Attribute.Name == attribute)?.Name
            ?? throw source.Untranslatable($"{holder}.{attribute} is not a ref to this record.");
    }

    private ObjectSchema TargetOf(MethodCallExpression source, string path) =>
        ObjectsAt(path) is [var target, ..] ? target : throw source.Untranslatable($"{schema} has no relation \"{path}\".");

    private List<ObjectSchema> ObjectsAt(string path) =>
        relations.TargetsOf(schema, path.Split('.', StringSplitOptions.RemoveEmptyEntries));
}
