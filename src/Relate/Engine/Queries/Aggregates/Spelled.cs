using Relate.Model;

namespace Relate.Engine;

/// <summary>
/// A value as an aggregate compares it and as it shows it. They differ for folded text, where "Émile" is compared as "emile".
/// </summary>
/// <param name="Compared">The comparable form.</param>
/// <param name="Spelling">What a record holds, or missing if the comparable form is the one to show.</param>
internal readonly record struct Spelled(Value Compared, Value Spelling = default)
{
    public Value Shown => Spelling.IsMissing ? Compared : Spelling;

    public int TextLength => Compared.TextLength + Spelling.TextLength;

    public static Spelled Of(AttributeType type, Value stored) =>
        new(type.Comparable(stored), type.KeepsSpelling ? stored : Value.Missing);

    /// <summary>Spellings of one value are ordered too, so that the one shown does not depend on which was read first.</summary>
    public bool IsBelow(Spelled other) =>
        Compared.CompareTo(other.Compared) is not 0 and var order ? order < 0 : Spelling.CompareTo(other.Spelling) < 0;
}
