using System.Text.RegularExpressions;

[assembly: Relate.Register(typeof(Relate.Model.EmailType))]

namespace Relate.Model;

/// <summary>An email address, kept as sent and compared in any letter case.</summary>
internal sealed partial class EmailType : TextType
{
    /// <summary>RFC 5321's longest path, less its angle brackets.</summary>
    private const int MaxLength = 254;

    public static new EmailType Instance { get; } = new();

    public override string Name => "email";

    public override string Expected => "an email address such as ada@example.com";

    public override string Format => "email";

    public override Value Example => "ada@example.com";

    public override bool IsSearched => true;

    public override string Comparison => Name;

    public override bool Allows(Value value) => value.Text.Length <= MaxLength && Address().IsMatch(value.Text);

    public override Value Comparable(Value value) => value.Kind == ValueKind.Text ? LetterCase.Fold(value.Text) : value;

    /// <summary>Dotted atoms, an at sign and a dotted domain, in any script. Quoted names and comments are left out.</summary>
    [GeneratedRegex(
        """
        \A(?>[^\s\p{Cc}\p{Cf}@.,:;<>()\[\]\\"]+)(?>\.[^\s\p{Cc}\p{Cf}@.,:;<>()\[\]\\"]+)*
        @(?!-)(?>[\p{L}\p{M}\p{N}-]+)(?<!-)(?>\.(?!-)(?>[\p{L}\p{M}\p{N}-]+)(?<!-))+\z
        """,
        RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex Address();
}
