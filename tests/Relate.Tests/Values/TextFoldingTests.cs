using System.Security.Cryptography;
using System.Text;

namespace Relate.Tests.Values;

public sealed class TextFoldingTests
{
    [Theory]
    [InlineData("Crème BRÛLÉE", "creme brulee")]
    [InlineData("Cre\u0300me", "creme")]
    [InlineData("Tiếng Việt", "tieng viet")]
    [InlineData("Łódź Ærø", "lodz aero")]
    [InlineData("Straße STRAẞE", "strasse strasse")]
    [InlineData("İstanbul ılık", "istanbul ilik")]
    [InlineData("ΟΔΌΣ οδός", "οδοσ οδοσ")]
    [InlineData("ﬁn Ａ１", "fin a1")]
    [InlineData("שָׁלוֹם", "שלום")]
    [InlineData("か\u3099 ｶﾞ", "が ガ")]
    [InlineData("\u1112\u1161\u11AB 한", "한 한")]
    [InlineData("हिन्दी 🚀", "हिन्दी 🚀")]
    public void Case_accents_and_normal_form_go_and_the_letters_stay(string text, string folded) =>
        Assert.Equal(folded, TextFolding.Fold(text));

    [Fact]
    public void Every_character_folds_as_its_other_normal_forms_and_cases_do_and_then_stays_as_it_is()
    {
        // U+0345, the iota under a Greek vowel, is dropped as an accent, although its capital is a letter.
        var characters = Enumerable.Range(0, 0x30000).Where(code => Rune.IsValid(code) && code is not (0xFFFE or 0x345));
        var unlike =
            from character in characters.Select(char.ConvertFromUtf32)
            let folded = TextFolding.Fold(character)
            from other in Enum.GetValues<NormalizationForm>().Select(character.Normalize)
                .Concat([LetterCase.Fold(character), folded])
            where TextFolding.Fold(other) != folded
            select character;

        Assert.Empty(unlike);
    }

    /// <summary>
    /// Indexes on folded text hold the folded form, so a change here would hide stored records from queries and unique keys.
    /// Never update these hashes. A newer Unicode needs a second table, under a new name for <c>compare</c>.
    /// </summary>
    [Fact]
    public void Folding_is_part_of_the_stored_format_and_never_changes()
    {
        var characters = Enumerable.Range(0, 0x110000).Where(Rune.IsValid).Select(char.ConvertFromUtf32);
        var folded = Encoding.UTF8.GetBytes(string.Join(' ', characters.Select(TextFolding.Fold)));
        using var table = typeof(TextFolding).Assembly.GetManifestResourceStream("TextFolding.txt")!;

        Assert.StartsWith("D87CA9BB6113478BB729FE9AA8B58EEF9AC98DCF", Convert.ToHexString(SHA256.HashData(table)));
        Assert.StartsWith("244CFF4F62D410C785527C783B1F8C302B4A538F", Convert.ToHexString(SHA256.HashData(folded)));
    }
}
