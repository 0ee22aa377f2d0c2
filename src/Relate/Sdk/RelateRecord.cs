using System.Text.Json.Serialization;
using Relate.Sdk;

namespace Relate;

/// <summary>What every record has. Derive a C# record from it, whose public properties are the attributes.</summary>
public abstract record RelateRecord
{
    /// <summary>Leave it empty on create to have one generated.</summary>
    [JsonPropertyName("id")]
    public string Id { get; init; } = "";

    /// <summary>When the record was created, to the millisecond.</summary>
    [JsonPropertyName("createdAt")]
    public DateTimeOffset CreatedAt { get; init; }

    /// <summary>When the record last changed, to the millisecond.</summary>
    [JsonPropertyName("updatedAt")]
    public DateTimeOffset UpdatedAt { get; init; }

    /// <summary>0 until the record is stored, then rising with each change. It guards writes made from this copy.</summary>
    [JsonPropertyName("_rev")]
    public long Revision { get; init; }

    internal RecordOrigin Origin { get; set; }
}
