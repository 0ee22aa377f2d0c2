using Relate.Schema;
using Relate.Sdk;

namespace Relate;

/// <summary>Makes a string an email address: checked, and equal in any letter case.</summary>
[AttributeUsage(AttributeTargets.Property)]
public sealed class EmailAttribute : SchemaAttribute
{
    internal override void Apply(Declaration declaration) => declaration.Entry["type"] = EmailType.Instance.Name;
}

/// <summary>No two records share this value, and an upsert finds its record by it.</summary>
[AttributeUsage(AttributeTargets.Property)]
public sealed class UniqueByAttribute : SchemaAttribute
{
    internal override void Apply(Declaration declaration) => declaration.NameAs("uniqueBy");
}

/// <summary>Makes a string the id of a <typeparamref name="TTarget"/>.</summary>
[AttributeUsage(AttributeTargets.Property)]
public sealed class RefAttribute<TTarget> : SchemaAttribute
    where TTarget : RelateRecord
{
    /// <summary>What deleting the target does; by default it is refused.</summary>
    public OnDelete OnDelete { get; set; }

    /// <summary>Whether a write checks that the target exists, which it does by default.</summary>
    public bool Validate { get; set; } = true;

    internal override void Apply(Declaration declaration)
    {
        var entry = declaration.Entry;
        entry["type"] = RefType.TypeName;
        entry["object"] = RecordClass.ObjectNameOf(typeof(TTarget));
        entry["onDelete"] = RefType.OnDeleteNames.FirstOrDefault(pair => pair.Value == OnDelete).Key;
        entry["validate"] = Validate;
    }
}
