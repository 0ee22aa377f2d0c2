using Relate.Model;
using Relate.Sdk;

namespace Relate;

/// <summary>Makes a <see cref="DateOnly"/> a <c>day</c>. Without this it is a <c>date</c> at midnight in UTC.</summary>
[AttributeUsage(AttributeTargets.Property)]
public sealed class DayAttribute : SchemaAttribute
{
    internal override void Apply(Declaration declaration) => declaration.Entry["type"] = DayType.Instance.Name;
}

/// <summary>Makes a string the id of a user or API key of the workspace.</summary>
[AttributeUsage(AttributeTargets.Property)]
public sealed class UserIdAttribute : SchemaAttribute
{
    /// <summary>Whether a new record that names nobody gets the id of the caller who creates it.</summary>
    public bool DefaultsToCaller { get; set; }

    internal override void Apply(Declaration declaration)
    {
        declaration.Entry["type"] = UserType.Instance.Name;
        if (DefaultsToCaller)
        {
            declaration.Entry["default"] = UserType.CallerId;
        }
    }
}

/// <summary>Makes a string equal, ordered and unique whatever its letter case, accents and Unicode normal form.</summary>
[AttributeUsage(AttributeTargets.Property)]
public sealed class FoldedAttribute : SchemaAttribute
{
    internal override void Apply(Declaration declaration) => declaration.Entry[FoldedTextType.Key] = FoldedTextType.Folded;
}
