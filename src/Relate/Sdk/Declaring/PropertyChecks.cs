using System.Globalization;
using System.Text.Json;
using Relate.Model;

namespace Relate.Sdk;

/// <summary>
/// Makes writes refuse a value that the class which declared the object cannot read back. A <c>DateOnly</c> declares a
/// <c>date</c>, which would take 14:30 over HTTP, and every typed query that met that record would then throw.
/// </summary>
internal static class PropertyChecks
{
    /// <summary>These hold every value of the attribute that they declare, so they cost a write nothing.</summary>
    private static readonly Type[] Unchecked =
        [typeof(string), typeof(bool), typeof(DateTime), typeof(DateTimeOffset), typeof(JsonElement), typeof(object)];

    public static void Attach(RecordClass type, ObjectSchema schema)
    {
        foreach (var property in type.Attributes.Where(held => !Unchecked.Contains(held.Type) && !held.HasOwnConverter))
        {
            foreach (var member in schema.Members)
            {
                member.FindAttribute(property.Name)?.PropertyCheck =
                    value => Holds(property.Type, value) ? null : Describe(property.Type);
            }
        }
    }

    private static bool Holds(Type type, Value value)
    {
        try
        {
            _ = JsonSerializer.Deserialize(JsonText.Write(value.WriteTo), type, RecordJson.Options);
            return true;
        }
        catch (Exception error) when (error is JsonException or ArgumentException)
        {
            return false;
        }
        catch (NotSupportedException)
        {
            // The serializer cannot make this type from any value, so the fault is not the caller's.
            return true;
        }
    }

    private static string Describe(Type type) => Type.GetTypeCode(type) switch
    {
        _ when type == typeof(DateOnly) => "a day with no time, such as 2024-01-31",
        _ when type == typeof(Guid) => "a UUID",
        _ when type.IsEnum => $"a value of {type.Name}",
        >= TypeCode.SByte and <= TypeCode.UInt64 =>
            $"a whole number from {Constant(type, nameof(int.MinValue))} to {Constant(type, nameof(int.MaxValue))}",
        >= TypeCode.Single and <= TypeCode.Decimal => $"a number that {type.Name} holds exactly, so try fewer digits",
        _ => $"JSON in the shape of {NameOf(type)}",
    };

    private static string? Constant(Type type, string name) =>
        Convert.ToString(type.GetField(name)!.GetRawConstantValue(), CultureInfo.InvariantCulture);

    private static string NameOf(Type type) => type.IsGenericType
        ? $"{type.Name.Split('`')[0]}<{string.Join(", ", type.GenericTypeArguments.Select(NameOf))}>"
        : type.Name;
}
