using Relate.Model;

namespace Relate.Engine;

/// <summary>An attribute by which some records, the holders, name records of <paramref name="named"/>.</summary>
internal abstract class RecordLink(Field attribute, ObjectSchema named)
{
    public Field Attribute => attribute;

    /// <summary>What a holder has in the attribute if it names this record.</summary>
    public abstract Value ValueFor(StoredRecord record);

    /// <summary>The ids that a holder names. They need not exist.</summary>
    public IEnumerable<string> IdsIn(StoredRecord holder) =>
        holder.ItemsOf(attribute).Where(value => value.Kind == ValueKind.Text).Select(IdIn).OfType<string>();

    protected ObjectSchema Named => named;

    /// <returns>Null if the value names a record of another object.</returns>
    protected abstract string? IdIn(Value value);
}

/// <summary>A ref. It names the records of a whole family under the one object that it declares.</summary>
internal sealed class RefLink(Field attribute, ObjectSchema named) : RecordLink(attribute, named)
{
    private ReferenceType Type => Attribute.Reference!;

    private string Target => field ??= Type.TargetFor(Named)!;

    public override Value ValueFor(StoredRecord record) => Type.ValueOf(new RecordKey(Target, record.Id));

    protected override string? IdIn(Value value) =>
        Type.Allows(value) && Type.KeyOf(value) is var key && key.Object == Target ? key.Id : null;
}

/// <summary>One end of a relationship. It names a record under the record's own object.</summary>
internal sealed class EdgeLink(Field end, ObjectSchema named) : RecordLink(end, named)
{
    public override Value ValueFor(StoredRecord record) => new RecordKey(record.ObjectName!, record.Id).ToString();

    protected override string? IdIn(Value value) =>
        RecordKey.Parse(value) is var key && Named.Member(key.Object).Name == key.Object ? key.Id : null;
}

/// <summary>An attribute of the type <c>user</c>, which holds the bare id of a user or a key.</summary>
internal sealed class UserLink(Field attribute, ObjectSchema named) : RecordLink(attribute, named)
{
    public override Value ValueFor(StoredRecord record) => record.Id;

    protected override string? IdIn(Value value) => value.Text;
}
