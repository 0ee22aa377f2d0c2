using System.Text.Json;

namespace Relate.Model;

/// <summary>What an attribute of the type <c>ref</c> promises, whether it points to one object or to one of several.</summary>
internal abstract class ReferenceType(OnDelete onDelete, bool validates) : TextType
{
    public const string TypeName = "ref";

    /// <summary>How relate.json spells each <see cref="Relate.OnDelete"/>.</summary>
    public static IReadOnlyDictionary<string, OnDelete> OnDeleteNames { get; } = new OrderedDictionary<string, OnDelete>
    {
        ["restrict"] = OnDelete.Restrict,
        ["cascade"] = OnDelete.Cascade,
        ["set_null"] = OnDelete.SetNull,
        ["none"] = OnDelete.None,
    };

    /// <summary>The objects that it points to. A record of an object that extends one of them will do as well.</summary>
    public abstract IReadOnlyList<string> Targets { get; }

    public OnDelete OnDelete => onDelete;

    /// <summary>Whether a write checks that the target exists.</summary>
    public bool Validates => validates;

    /// <summary>Whether every stored value names a record that exists.</summary>
    public bool IsEnforced => validates && onDelete != OnDelete.None;

    /// <summary>True if no two records may name the same target. A unique index is what stores and keeps that.</summary>
    public bool IsOneToOne { get; init; }

    /// <summary>
    /// The name of the relation from the target back to the holders, such as <c>deals</c>, if the schema gives one.
    /// </summary>
    public string? Inverse { get; init; }

    public sealed override string Name => TypeName;

    public sealed override bool NamesSomething => true;

    /// <summary>An id that no write checks can be any text, so its spaces may be part of it.</summary>
    public sealed override bool KeepsSpaces => !validates;

    /// <summary>The record that a stored value names, under one of the <see cref="Targets"/>.</summary>
    public abstract RecordKey KeyOf(Value value);

    /// <summary>The reverse of <see cref="KeyOf"/>.</summary>
    public abstract Value ValueOf(RecordKey key);

    /// <summary>The target under which it names the records of an object, or null if it cannot name them.</summary>
    public string? TargetFor(ObjectSchema schema) => schema.Lineage.Select(kin => kin.Name).FirstOrDefault(Targets.Contains);

    public override void WriteOptions(Utf8JsonWriter writer)
    {
        writer.WriteString("onDelete", OnDeleteNames.First(pair => pair.Value == onDelete).Key);
        writer.WriteBoolean("validate", validates);
    }
}
