using Relate.Model;

namespace Relate.Engine;

/// <summary>
/// One value of a record to sort, group or add up by: a field of its own, or a field at the end of some refs, as in
/// <c>album.artist.name</c>.
/// </summary>
internal sealed class FieldPath
{
    private FieldPath(IReadOnlyList<RelationPath> routes)
    {
        Routes = routes;
        Field = IsOwn ? routes[0].Field : new Field(routes[0].ToString(), routes[0].Field.Type);
    }

    /// <summary>One, unless a ref on the way points to several objects. A record then takes one of them at most.</summary>
    public IReadOnlyList<RelationPath> Routes { get; }

    public bool IsOwn => Routes[0].Steps.Count == 0;

    /// <summary>The record's own field, or else a stand-in that has the path for its name and so is in no index.</summary>
    public Field Field { get; }

    /// <summary>The field that is read from the record itself.</summary>
    public Field Start => IsOwn ? Field : StartOf(Routes[0].Steps[0]);

    public static FieldPath Own(ObjectSchema source, Field field) => new([new RelationPath([], source, field)]);

    /// <summary>Reads a path that a request names. Errors blame <paramref name="parameter"/>.</summary>
    public static FieldPath Read(RelateSchema schema, ObjectSchema source, string text, string parameter, RelateLimits limits)
    {
        var routes = RelationPath.Read(schema, source, text, parameter, limits);
        if (routes.SelectMany(route => route.Steps).Select(step => step.Relation).FirstOrDefault(step => step.IsMany) is { } many)
        {
            throw new RecordValidationException(
                parameter,
                $"{Quote.Text(text)} has no one value, since {many.Name} leads to many records. Follow only refs to one record.");
        }

        return routes.FirstOrDefault(route => route.Field.Type.Comparison != routes[0].Field.Type.Comparison) is not { } other
            ? new FieldPath(routes)
            : throw new RecordValidationException(
                parameter,
                $"{Quote.Text(text)} is {routes[0].Field.Type.Name} in {routes[0].Owner} but {other.Field.Type.Name} in "
                + $"{other.Owner}, and those cannot be compared. Use a field that has one type.");
    }

    /// <summary>The field that a step reads from the record that it leaves. Going back along a ref, that is the id.</summary>
    public static Field StartOf(PathStep step) => step.Relation switch
    {
        RefRelation forward => forward.Attribute,
        UserRelation user => user.Attribute,
        _ => Field.Id,
    };

    public override string ToString() => Field.Name;
}
