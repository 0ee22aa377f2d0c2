using System.Text.Json.Nodes;
using Relate.Model;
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
public sealed class RefAttribute<TTarget> : ReferenceAttribute
    where TTarget : RelateRecord
{
    private protected override void DeclareTargets(JsonObject entry) =>
        entry["object"] = RecordClass.ObjectNameOf(typeof(TTarget));
}
