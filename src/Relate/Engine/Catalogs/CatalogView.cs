using Relate.Model;
using Relate.Storage;

namespace Relate.Engine;

/// <summary>A workspace's catalog row (null if it has none yet), compared with the schema that this instance runs.</summary>
internal sealed class CatalogView(byte[]? json, RelateSchema own)
{
    public byte[]? Json => json;

    public Catalog Stored { get; } = json is null ? Catalog.Empty : CatalogFormat.Read(json);

    public RelateSchema Own => own;

    public bool IsCurrent => Stored.Fingerprint == own.Fingerprint;

    /// <summary>True if the workspace has never had the instance's schema, which is then taken to be the newer.</summary>
    public bool IsBehind => !IsCurrent && !Stored.Earlier.Contains(own.Fingerprint);

    /// <summary>An object that a newer schema has removed has no records, and no indexes either.</summary>
    public StoredObject this[ObjectSchema schema] =>
        Stored.Objects.GetValueOrDefault(schema.Name) ?? new StoredObject(schema, []);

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
internal sealed class CatalogReader(RelateSchema schema)
{
    private volatile CatalogView? latest;

    public CatalogView Read(byte[]? json)
    {
        // The row cache returns the same array until the row changes, and comparing an array with itself is immediate.
        var known = latest;
        return known is not null && known.Json.AsSpan().SequenceEqual(json)
            ? known
            : latest = new CatalogView(json, schema);
    }
}
