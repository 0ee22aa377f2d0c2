using System.Collections.Concurrent;
using System.Reflection;
using System.Text.Json;
using Relate.Model;

namespace Relate.Sdk;

/// <summary>What reflection says of a class of records, whatever the schema.</summary>
internal sealed class RecordClass
{
    private static readonly ConcurrentDictionary<Type, RecordClass> Known = [];

    private readonly List<RecordProperty> properties;

    private RecordClass(Type type)
    {
        Type = type;
        properties =
        [
            .. RecordJson.Options.GetTypeInfo(type).Properties
                .Select(info => new RecordProperty(info))
                .OrderBy(property => DepthOf(property.Member.DeclaringType)),
        ];
        Attributes = properties.FindAll(property => !property.IsBuiltIn);
    }

    public Type Type { get; }

    /// <summary>A base class's come first. <see cref="JsonRecord"/> has none.</summary>
    public IReadOnlyList<RecordProperty> Attributes { get; }

    public static RecordClass Of(Type type) => Known.GetOrAdd(type, static type => new RecordClass(type));

    public static string ObjectNameOf(Type type) =>
        type.GetCustomAttribute<RelateObjectAttribute>()?.Name ?? JsonNamingPolicy.CamelCase.ConvertName(type.Name);

    /// <summary>The name in the schema of a property, built-in ones included, or null if it is not stored.</summary>
    public string? FieldNameOf(string memberName) =>
        (Type == typeof(JsonRecord) ? Of(typeof(RelateRecord)) : this).properties
            .Find(property => property.Member.Name == memberName)?.Name;

    /// <summary>A class may leave attributes out, but each property that it has must fit one.</summary>
    public void RequireFit(ObjectSchema schema)
    {
        List<ValidationIssue> faults =
        [
            .. from property in Attributes
               let fault = schema.FindAttribute(property.Name) is { } attribute
                   ? property.MisfitWith(attribute)
                   : $"There is no attribute for {property.Member.Name}. Rename it with [JsonPropertyName] or mark it "
                       + $"[JsonIgnore]. {Quote.Suggestion(property.Name, schema.Attributes.Select(known => known.Name))}"
               where fault is not null
               select new ValidationIssue($"objects.{schema}.attributes.{property.Name}", fault),
        ];
        if (faults.Count > 0)
        {
            throw new InvalidSchemaException($"The class {Type.Name} does not fit the schema:", faults);
        }
    }

    private static int DepthOf(Type? type) => type is null ? 0 : 1 + DepthOf(type.BaseType);
}
