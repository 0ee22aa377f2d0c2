using Relate.Model;

namespace Relate.Http;

/// <summary>Which attributes cross the wire in each direction, by their field policy.</summary>
internal static class ExposedFields
{
    public static IEnumerable<Field> Returned(this ObjectSchema schema) =>
        schema.Attributes.Where(attribute => !schema.NeverShown.Contains(attribute.Name));

    public static IEnumerable<Field> Accepted(this ObjectSchema schema) =>
        schema.Attributes.Where(attribute => attribute.Policy is FieldPolicy.None or FieldPolicy.WriteOnly);

    public static bool NeedsValue(this Field attribute) =>
        attribute.IsRequired || attribute.Rules is { Summary.IsRequired: true };

    /// <summary>Whether a create fails without it. The server fills in a default, and the owner.</summary>
    public static bool MustBeSent(this ObjectSchema schema, Field attribute) =>
        attribute.NeedsValue() && attribute.Rules is not { HasDefault: true } && attribute != schema.OwnedBy;
}
