namespace Relate.Model;

/// <summary>
/// The rules that look a value up among stored records. Each gives the field an index, and reads it in the write's own
/// transaction, so that it costs the same at any size and holds under races.
/// </summary>
internal static class LookupRules
{
    public static Dictionary<string, Func<RuleSource, Rule>> All { get; } = new()
    {
        ["exists"] = source => Lookup(source, mustExist: true),
        ["unique"] = source => Lookup(source, mustExist: false),
    };

    /// <summary>Whether a record other than the one under validation holds the value. It is not limited by access.</summary>
    private static async ValueTask<bool> IsHeldAsync(RecordCheck record, ObjectSchema target, Field field, Value value)
    {
        if (value.As(field.Type) is not { IsMissing: false } wanted)
        {
            return false;
        }

        var ownId = target.Members.Contains(record.Draft.Schema) ? record.Draft.Id : null;
        return await record.Host.IsHeldAsync(target, field, wanted, ownId).ConfigureAwait(false);
    }

    /// <summary>The object that declares the attribute, whose whole family an inherited rule must cover.</summary>
    private static ObjectSchema OriginOf(RuleSource source) =>
        source.Owner.Lineage.Last(kin => kin.Declares(source.Subject.Name));

    /// <summary>Adds the index that a lookup needs. A key gets a unique one, whose build also finds stored duplicates.</summary>
    private static void Index(ObjectSchema schema, Field field, bool isKey)
    {
        var column = new IndexColumn(field);
        if (isKey || !schema.Indexes.Any(index => index.Columns is [var only] && only == column))
        {
            schema.Indexes = [.. schema.Indexes.Union([isKey ? IndexDefinition.Unique(field) : IndexDefinition.Sparse(column)])];
        }
    }

    private static Rule Lookup(RuleSource source, bool mustExist)
    {
        var items = source.Items("object,field", least: 0, most: 2);
        var target = items.Count > 0 ? source.Object(items[0]) : OriginOf(source);
        var field = source.FieldOf(target, items.Count > 1 ? items[1] : source.Subject.Name);
        if (!field.Type.IsComparable)
        {
            throw source.Fault($"cannot look values up in {target}.{field}, which is {field.Type.Name}.");
        }

        var isKey = !mustExist && source.Chain.IsUnconditional && target == OriginOf(source) && field.Name == source.Subject.Name;
        foreach (var member in target.Members)
        {
            if (member.FindAttribute(field.Name) is { } own)
            {
                Index(member, own, isKey);
            }
        }

        var message = Rule.Demand(mustExist
            ? $"must be the {field} of an existing {target}"
            : $"must be unique, and {(source.Owner.Lineage.Contains(target) ? "another" : "a")} {target} has this {field}");
        return new Rule(RuleKind.Check, async run =>
        {
            foreach (var value in run.Field.Type.ItemsOf(run.Value).Where(value => mustExist || !value.IsBlank))
            {
                if (await IsHeldAsync(run.Record, target, field, value).ConfigureAwait(false) != mustExist)
                {
                    return message;
                }
            }

            return null;
        });
    }
}
