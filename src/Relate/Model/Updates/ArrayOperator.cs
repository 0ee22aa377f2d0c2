[assembly: Relate.Register(typeof(Relate.Model.ArrayOperator.Add))]
[assembly: Relate.Register(typeof(Relate.Model.ArrayOperator.Remove))]

namespace Relate.Model;

/// <summary>Changes some values of an attribute with <c>many</c> and keeps the rest, as <c>{"$add": ["red"]}</c> does.</summary>
internal abstract class ArrayOperator(string name) : UpdateOperator(name)
{
    public sealed override string WorksOn => "an attribute with many";

    public sealed override bool Fits(Field attribute) => attribute.IsMany;

    /// <summary>New values go last. One that is there already keeps its place.</summary>
    internal sealed class Add() : ArrayOperator("$add")
    {
        public static Add Instance { get; } = new();

        public override Value Apply(Field attribute, Value current, Value operand) =>
            attribute.Type.Holding([.. attribute.Type.ItemsOf(current), .. attribute.Type.ItemsOf(operand)]);
    }

    /// <summary>A value that is not there is passed over, so two callers may remove the same one.</summary>
    internal sealed class Remove() : ArrayOperator("$remove")
    {
        public static Remove Instance { get; } = new();

        public override Value Apply(Field attribute, Value current, Value operand)
        {
            var type = attribute.Type;
            var unwanted = type.ItemsOf(operand).Select(type.Item.Identity).ToHashSet();

            // The two forms differ for a file: its hash and name remove that entry, and its bare hash removes it under any name.
            return type.Holding(
                type.ItemsOf(current).Where(item => !unwanted.Overlaps([type.Item.Identity(item), type.Item.Comparable(item)])));
        }
    }
}
