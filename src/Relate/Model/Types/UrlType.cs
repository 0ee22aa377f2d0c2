[assembly: Relate.Register(typeof(Relate.Model.UrlType))]

namespace Relate.Model;

/// <summary>An absolute http or https URL, kept as sent. Other schemes, such as javascript, are unsafe as links.</summary>
internal sealed class UrlType : TextType
{
    public static new UrlType Instance { get; } = new();

    public override string Name => "url";

    public override string Expected => "an absolute http or https URL";

    public override string Format => "uri";

    public override Value Example => "https://example.com";

    public override bool IsSearched => true;

    public override bool Allows(Value value) =>
        (value.Text.StartsWith("https://", StringComparison.OrdinalIgnoreCase)
            || value.Text.StartsWith("http://", StringComparison.OrdinalIgnoreCase))
        && !value.Text.Any(character => char.IsWhiteSpace(character) || char.IsControl(character))
        && Uri.TryCreate(value.Text, UriKind.Absolute, out _);
}
