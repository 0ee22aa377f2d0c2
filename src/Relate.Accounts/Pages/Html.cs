using System.Globalization;
using System.Text.Encodings.Web;

namespace Relate.Accounts;

/// <summary>HTML that is safe to send. It is made only from an interpolated string, whose values are HTML-encoded.</summary>
internal sealed class Html
{
    private readonly string markup;

    private Html(string markup) => this.markup = markup;

    public static Html Empty { get; } = new("");

    public static Html Of(FormattableString template) =>
        new(string.Format(CultureInfo.InvariantCulture, template.Format, [.. template.GetArguments().Select(Encode)]));

    public override string ToString() => markup;

    private static string Encode(object? hole) => hole switch
    {
        Html html => html.markup,
        IEnumerable<Html> parts => string.Join('\n', parts),
        _ => HtmlEncoder.Default.Encode($"{hole}"),
    };
}
