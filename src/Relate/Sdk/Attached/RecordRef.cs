using Relate.Model;
using Relate.Sdk;

namespace Relate;

/// <summary>Names a record of any object. A record converts to one by itself.</summary>
/// <param name="Object">The object's name in the schema.</param>
/// <param name="Id">The record's id.</param>
public sealed record RecordRef(string Object, string Id)
{
    /// <summary>Names a record that has been stored.</summary>
    public static implicit operator RecordRef(RelateRecord record)
    {
        ArgumentNullException.ThrowIfNull(record);
        return new RecordRef(record.Origin.ObjectName ?? RecordClass.ObjectNameOf(record.GetType()), record.Id);
    }

    /// <summary>Names a record of the object of <typeparamref name="T"/> without reading it.</summary>
    public static RecordRef To<T>(string id)
        where T : RelateRecord => new(RecordClass.ObjectNameOf(typeof(T)), id);

    /// <summary>Gives <c>object/id</c>, which is what a polymorphic ref holds.</summary>
    public override string ToString() => new RecordKey(Object, Id).ToString();

    internal static RecordRef Of(RecordKey key) => new(key.Object, key.Id);

    internal RecordKey ToKey(RelateSchema schema) => new(schema.RequireObject(Object, "object").Name, Id);
}
