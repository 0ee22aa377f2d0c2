using System.Text.Json.Nodes;
using Relate.Model;
using Relate.Sdk;

namespace Relate;

/// <summary>The options that every kind of ref has.</summary>
public abstract class ReferenceAttribute : SchemaAttribute
{
    private protected ReferenceAttribute()
    {
    }

    /// <summary>What deleting the target does; by default it is refused.</summary>
    public OnDelete OnDelete { get; set; }

    /// <summary>Whether a write checks that the target exists, which it does by default.</summary>
    public bool Validate { get; set; } = true;

    /// <summary>Whether a second record with the same target is refused.</summary>
    public bool OneToOne { get; set; }

    /// <summary>The name by which the target expands to the records that name it.</summary>
    public string? Inverse { get; set; }

    internal override void Apply(Declaration declaration)
    {
        var entry = declaration.Entry;
        entry["type"] = ReferenceType.TypeName;
        DeclareTargets(entry);
        entry["onDelete"] = ReferenceType.OnDeleteNames.FirstOrDefault(pair => pair.Value == OnDelete).Key;
        entry["validate"] = Validate;
        if (OneToOne)
        {
            entry["oneToOne"] = true;
        }

        if (Inverse is not null)
        {
            entry["inverse"] = Inverse;
        }
    }

    private protected abstract void DeclareTargets(JsonObject entry);
}

/// <summary>Makes a string a polymorphic ref: <c>object/id</c>, as <see cref="RecordRef.ToString"/> gives it.</summary>
/// <param name="targets">The classes of the records that it can name.</param>
[AttributeUsage(AttributeTargets.Property)]
public sealed class RefToAnyAttribute(params Type[] targets) : ReferenceAttribute
{
    /// <summary>The classes of the records that it can name.</summary>
    public IReadOnlyList<Type> Targets => targets;

    private protected override void DeclareTargets(JsonObject entry) =>
        entry["objects"] = new JsonArray([.. targets.Select(target => JsonValue.Create(RecordClass.ObjectNameOf(target)))]);
}
