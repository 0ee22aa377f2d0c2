using Relate.Engine;
using Relate.Model;

namespace Relate.Migrations;

/// <summary>
/// Stops an instance on an older schema from storing what the workspace's newer schema would refuse, such as a record that
/// lacks an attribute which has become required.
/// </summary>
internal sealed class OlderSchemaCheck : WriteStep
{
    public override ValueTask BeforeSaveAsync(UnitOfWork work, RecordDraft draft)
    {
        if (work.Catalog.IsCurrent)
        {
            return default;
        }

        var schema = draft.Schema;
        var newer = work.Catalog.Stored.Objects.GetValueOrDefault(schema.Name)?.Schema;
        var changed = newer?.Attributes.FirstOrDefault(added => MustBeFilled(added) && !schema.Declares(added.Name))
            ?? schema.Attributes.FirstOrDefault(old => newer?.FindAttribute(old.Name)?.Includes(old) is not true);
        return newer is not null && changed is null
            ? default
            : throw new SchemaOutdatedException(
                work.Migrations.Obstacle
                ?? $"This instance runs an older schema than the store, in which "
                + $"{(newer is null ? schema : $"{schema}.{changed}")} has changed. Try again once the deployment has finished. "
                + "To go back to this schema, run `relate migrate`.");
    }

    private static bool MustBeFilled(Field attribute) => attribute.IsRequired || attribute.Type is SequenceType;
}
