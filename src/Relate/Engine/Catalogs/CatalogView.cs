using Relate.Migrations;
using Relate.Storage;

namespace Relate.Schema;

/// <summary>A workspace's catalog, held against the schema that this instance runs.</summary>
/// <param name="json">The catalog row, or null in a workspace that has none yet.</param>
/// <param name="own">The instance's schema.</param>
/// <param name="migrations">The instance's data migrations.</param>
internal sealed class CatalogView(byte[]? json, RelateSchema own, MigrationSet migrations)
{
    public byte[]? Json => json;

    public Catalog Stored { get; } = json is null ? Catalog.Empty : CatalogFormat.Read(json);

    public MigrationStanding Migrations => field ??= new MigrationStanding(Stored, own, migrations);

    public bool IsCurrent => Stored.Fingerprint == own.Fingerprint;

    /// <summary>True if the workspace has never had the instance's schema, which is then taken to be the newer.</summary>
    public bool AwaitsAdoption => !IsCurrent && !Stored.Earlier.Contains(own.Fingerprint) && Migrations.IsSettled;

    /// <summary>An object that a newer schema has removed has no records, and no indexes either.</summary>
    public StoredObject this[ObjectSchema schema] =>
        Stored.Objects.GetValueOrDefault(schema.Name) ?? new StoredObject(schema, []);

    /// <summary>Refuses to let an instance on an older schema store what the newer one would not.</summary>
    public void RequireWritable(ObjectSchema schema)
    {
        if (IsCurrent)
        {
            return;
        }

        var newer = Stored.Objects.GetValueOrDefault(schema.Name)?.Schema;
        var changed = newer?.Attributes.FirstOrDefault(added => added.IsRequired && !schema.Declares(added.Name))
            ?? schema.Attributes.FirstOrDefault(old => newer?.FindAttribute(old.Name)?.Includes(old) is not true);
        if (newer is null || changed is not null)
        {
            throw new SchemaOutdatedException(
                Migrations.Obstacle
                ?? $"This instance runs an older schema than the store, in which "
                + $"{(newer is null ? schema : $"{schema}.{changed}")} has changed. Try again once the deployment has finished. "
                + "To go back to this schema, run `relate migrate`.");
        }
    }

    /// <summary>Replaces the catalog in the transaction that read this one.</summary>
    public void Replace(Transaction transaction, Catalog catalog)
    {
        var row = CatalogFormat.Write(catalog);
        transaction.Write(
            RowKeys.Catalog,
            json,
            row.Length <= TableLimits.ValueBytes
                ? row
                : throw new InvalidSchemaException($"The schema takes more than {TableLimits.ValueBytes} bytes to store.", []));
    }
}

/// <summary>Parses a workspace's catalog row only when it has changed.</summary>
internal sealed class CatalogReader(RelateSchema schema, MigrationSet migrations)
{
    private volatile CatalogView? latest;

    public CatalogView Read(byte[]? json)
    {
        // The cache hands out the same array each time, and spans of one array compare equal without being read.
        var known = latest;
        return known is not null && known.Json.AsSpan().SequenceEqual(json)
            ? known
            : latest = new CatalogView(json, schema, migrations);
    }
}
