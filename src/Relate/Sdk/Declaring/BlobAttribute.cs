using Relate.Model;
using Relate.Sdk;

namespace Relate;

/// <summary>Makes a string the hash of an uploaded file, which is kept for as long as a record holds it.</summary>
[AttributeUsage(AttributeTargets.Property)]
public sealed class BlobAttribute : SchemaAttribute
{
    internal override void Apply(Declaration declaration) => declaration.Entry["type"] = BlobType.Instance.Name;
}
