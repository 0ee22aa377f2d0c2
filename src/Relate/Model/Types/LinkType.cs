namespace Relate.Model;

/// <summary>How the engine's own objects name a record of any object: a <see cref="RecordKey"/> as text.</summary>
internal sealed class LinkType : TextType
{
    private LinkType()
    {
    }

    /// <summary>The holder is deleted with the record that it names. The field needs an index, or to be in the id.</summary>
    public static LinkType Cascading { get; } = new();

    public override string Name => "link";
}
