using Relate.Expanding;
using Relate.Model;

namespace Relate.Http;

/// <summary>Describes records where they may be of a descendant, or be changed by <c>$select</c> and <c>$expand</c>.</summary>
internal static class RecordShapes
{
    /// <summary>A related record. Spelling it out would take the whole schema into each object's description.</summary>
    private static readonly Shape Related = new Shape.Members([("id", Shape.Text)], Others: Shape.Any).Called("RelatedRecord");

    /// <summary>A whole record of the object or of a descendant.</summary>
    public static Shape Whole(ObjectSchema schema) => Either(schema.Members.Select(member => new Shape.RecordOf(member)));

    public static Shape New(ObjectSchema schema, Field? fromPath = null) => Either(schema.Members.Select(member =>
        new Shape.NewRecordOf(member, fromPath is null ? null : member.FindAttribute(fromPath.Name))));

    public static Shape Changes(ObjectSchema schema) => Either(schema.Members.Select(member => new Shape.ChangesOf(member)));

    /// <summary>What a route that takes <see cref="RecordShaping.Parameters"/> returns for each record.</summary>
    public static Shape Shaped(RelateSchema all, params IEnumerable<ObjectSchema> schemas)
    {
        var members = schemas.SelectMany(schema => schema.Members).ToList();
        return Either(members.Select(Shape (member) => new Shape.RecordOf(member)).Concat(members.Select(Projected)));

        Shape Projected(ObjectSchema member)
        {
            var relations = all.RelationsOf(member);
            var fields = member.Returned().Concat(Field.BuiltIn).Where(field => field != Field.Id);
            return Shape.Object(
            [
                (Field.Id.Name, Shape.Text),
                ($"{Field.Object}?", Shape.OneOf(member.Name)),
                .. fields.Select(field => ($"{field}?", Of(field.Type))),
                .. relations.All.Where(relation => relation is not (RefRelation or UserRelation))
                    .Select(relation => ($"{relation.Name}?", relation.IsMany ? Shape.ArrayOf(Related) : Related)),
                ($"{ShapedRecord.TruncatedName}?", Shape.Texts),
                ($"{Field.CountsName}?", Shape.MapOf(Shape.Integer)),
            ]).Called($"Shaped_{member}");
        }
    }

    private static Shape Of(AttributeType type) => type.Kind switch
    {
        _ when type.IsMany => Shape.ArrayOf(Of(type.Item)),
        _ when type is ReferenceType or UserType => Shape.AnyOf(Shape.Text, Related),
        ValueKind.Boolean => Shape.Boolean,
        ValueKind.Number => Shape.Number,
        ValueKind.Date => Shape.Date,
        ValueKind.Text => Shape.Text,
        _ => Shape.Any,
    };

    private static Shape Either(IEnumerable<Shape> choices) =>
        choices.ToArray() is var all && all is [var only] ? only : Shape.AnyOf(all);
}
