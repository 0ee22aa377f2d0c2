using Microsoft.Extensions.DependencyInjection;
using Relate.Model;
using Relate.Sdk;

namespace Relate;

/// <summary>Gives Relate what is written in C#: a schema of classes, and ways to make ids.</summary>
public static class SdkRegistration
{
    /// <summary>Runs the application on a schema that classes declare.</summary>
    /// <exception cref="InvalidSchemaException">The schema has faults; all of them are listed.</exception>
    public static RelateBuilder UseSchema(this RelateBuilder builder, Action<SchemaBuilder> declare)
    {
        ArgumentNullException.ThrowIfNull(declare);
        var schema = new SchemaBuilder();
        declare(schema);
        return builder.UseSchema(schema.Build());
    }

    /// <summary>
    /// Makes the ids of an object's new records, wherever they come from. Any <c>idPrefix</c> is put before them. The
    /// function is called from many threads, and again when a write is retried.
    /// </summary>
    public static RelateBuilder UseIdGenerator(this RelateBuilder builder, string objectName, Func<string> generate)
    {
        ArgumentNullException.ThrowIfNull(builder);
        ArgumentNullException.ThrowIfNull(objectName);
        ArgumentNullException.ThrowIfNull(generate);
        builder.Services.AddSingleton(new IdGenerator(objectName, generate));
        return builder;
    }

    /// <inheritdoc cref="UseIdGenerator(RelateBuilder, string, Func{string})"/>
    public static RelateBuilder UseIdGenerator<T>(this RelateBuilder builder, Func<string> generate)
        where T : RelateRecord => builder.UseIdGenerator(RecordClass.ObjectNameOf(typeof(T)), generate);
}
