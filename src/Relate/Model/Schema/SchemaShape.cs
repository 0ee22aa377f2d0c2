using System.Security.Cryptography;
using System.Text.Json;

namespace Relate.Model;

/// <summary>The part of a schema that decides what a store may hold. Roles, rules and routes are no part of it.</summary>
internal static class SchemaShape
{
    /// <summary>
    /// The same for two schemas that store the same values under the same indexes, in whatever order they say so.
    /// </summary>
    public static string FingerprintOf(RelateSchema schema)
    {
        var shape = JsonText.Write(writer =>
        {
            writer.WriteStartObject();
            foreach (var declared in schema.Objects.OrderBy(declared => declared.Name, StringComparer.Ordinal))
            {
                writer.WriteStartObject(declared.Name);
                Write(writer, declared.Parent, declared.Attributes.OrderBy(attribute => attribute.Name, StringComparer.Ordinal));
                writer.WriteTexts("indexes", declared.Indexes.Select(index => index.Signature).Order(StringComparer.Ordinal));
                writer.WriteEndObject();
            }

            writer.WriteEndObject();
        });
        return Convert.ToHexStringLower(SHA256.HashData(shape).AsSpan(0, 12));
    }

    /// <summary>Writes an object's parent and attributes as properties, spelt as in relate.json.</summary>
    public static void Write(Utf8JsonWriter writer, ObjectSchema? parent, IEnumerable<Field> attributes)
    {
        if (parent is not null)
        {
            writer.WriteString(Inheritance.Key, parent.Name);
        }

        writer.WriteStartObject("attributes");
        foreach (var attribute in attributes)
        {
            attribute.WriteShape(writer);
        }

        writer.WriteEndObject();
    }
}
