namespace Relate.Storage;

internal enum RowWriteKind
{
    /// <summary>Refuses the batch if the row exists.</summary>
    Insert,

    /// <summary>Refuses the batch unless the row exists with the given ETag.</summary>
    Replace,

    /// <summary>Writes the row whether or not it exists.</summary>
    Put,

    /// <summary>With an ETag, refuses the batch unless the row has it. Without one, a missing row is no fault.</summary>
    Delete,
}

/// <summary>One operation of a batch. Writing a value clears the row's note.</summary>
internal readonly record struct RowWrite(RowWriteKind Kind, string Key, byte[]? Value, string? ETag)
{
    /// <summary>A hint for a put, which lets a store skip looking for the row. The outcome is the same if it is wrong.</summary>
    public bool? IsLikelyNew { get; init; }

    public static RowWrite Insert(string key, byte[] value) => new(RowWriteKind.Insert, key, value, null);

    public static RowWrite Replace(string key, byte[] value, string etag) => new(RowWriteKind.Replace, key, value, etag);

    public static RowWrite Put(string key, byte[] value) => new(RowWriteKind.Put, key, value, null);

    public static RowWrite Delete(string key, string? etag = null) => new(RowWriteKind.Delete, key, null, etag);
}
