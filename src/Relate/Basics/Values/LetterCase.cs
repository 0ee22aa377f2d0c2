using System.Text;

namespace Relate;

internal static class LetterCase
{
    /// <summary>One spelling for all letter cases. Going through upper case joins forms such as final and medial sigma.</summary>
    public static string Fold(string text) => (Ascii.IsValid(text) ? text : text.ToUpperInvariant()).ToLowerInvariant();
}
