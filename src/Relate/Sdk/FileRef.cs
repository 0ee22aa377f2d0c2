namespace Relate;

/// <summary>An uploaded file with its name. A property of this type declares a <c>file</c> attribute.</summary>
/// <param name="Hash">The <see cref="BlobInfo.Hash"/> that its upload gave.</param>
/// <param name="Name">What people call it, such as <c>scan.pdf</c>.</param>
public sealed record FileRef(string Hash, string Name)
{
    /// <summary>Its length in bytes. The server sets this when the record is written.</summary>
    public long Size { get; init; }

    /// <summary>The media type that it was uploaded with. The server sets this when the record is written.</summary>
    public string? ContentType { get; init; }
}
