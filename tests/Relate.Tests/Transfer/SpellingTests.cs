using CsCheck;
using Relate.Transfer;

namespace Relate.Tests.Transfer;

public sealed class SpellingTests
{
    private const string Unreadable = "null";

    [Theory]
    [InlineData("1234.5", "1234.5", Unreadable)]
    [InlineData("1234,5", Unreadable, "1234.5")]
    [InlineData("1,234", "1234", "1.234")]
    [InlineData("0,234", Unreadable, "0.234")]
    [InlineData("1,234,567.80", "1234567.8", Unreadable)]
    [InlineData("1.234.567,80", Unreadable, "1234567.8")]
    [InlineData("1\u00A0234,5", Unreadable, "1234.5")]
    [InlineData("1\u202F234", "1234", "1234")]
    [InlineData("1’234.50", "1234.5", Unreadable)]
    [InlineData("12,34,567.5", "1234567.5", Unreadable)]
    [InlineData("1.25E+03", "1250", Unreadable)]
    [InlineData("−5", "-5", "-5")]
    [InlineData("($1,200.00)", "-1200", Unreadable)]
    [InlineData("12,50- €", Unreadable, "-12.5")]
    [InlineData("-£3", "-3", "-3")]
    [InlineData("CHF 1'234.50", "1234.5", Unreadable)]
    [InlineData("CHF-7.25", "-7.25", Unreadable)]
    [InlineData("Fr. 12.–", "12", Unreadable)]
    [InlineData("1.234,-- €", Unreadable, "1234")]
    [InlineData("1,234.50 USD", "1234.5", Unreadable)]
    [InlineData("-R$ 1.234,50", Unreadable, "-1234.5")]
    [InlineData("1 234,50 zł", Unreadable, "1234.5")]
    [InlineData("5,50 kr.", Unreadable, "5.5")]
    [InlineData("(12.- CHF)", "-12", Unreadable)]
    [InlineData("12.---", Unreadable, Unreadable)]
    [InlineData("1,-,000", Unreadable, Unreadable)]
    [InlineData("Fr. –.50", Unreadable, Unreadable)]
    [InlineData("-,50 EUR", Unreadable, Unreadable)]
    [InlineData("-.50", "-0.5", Unreadable)]
    [InlineData("2 MIO", Unreadable, Unreadable)]
    [InlineData("5 TEUR", Unreadable, Unreadable)]
    [InlineData("5 CHF 50", Unreadable, Unreadable)]
    [InlineData("１２３", "123", "123")]
    [InlineData("9007199254740993", "9007199254740993", "9007199254740993")]
    [InlineData("1,23,4", Unreadable, Unreadable)]
    [InlineData("1 2", Unreadable, Unreadable)]
    [InlineData("12%", Unreadable, Unreadable)]
    [InlineData("(-5)", Unreadable, Unreadable)]
    [InlineData("about 5", Unreadable, Unreadable)]
    [InlineData("#DIV/0!", Unreadable, Unreadable)]
    [InlineData("NaN", Unreadable, Unreadable)]
    public void A_number_is_read_by_its_decimal_mark(string text, string withPoint, string withComma)
    {
        Assert.Equal(withPoint, NumberSpelling.Read(text, DecimalMark.Point).ToString());
        Assert.Equal(withComma, NumberSpelling.Read(text, DecimalMark.Comma).ToString());
    }

    [Theory]
    [InlineData("2024-01-31", "2024-01-31T00:00:00.000Z")]
    [InlineData("2024/1/31 7:05", "2024-01-31T07:05:00.000Z")]
    [InlineData("20240131", "2024-01-31T00:00:00.000Z")]
    [InlineData("2024年1月31日", "2024-01-31T00:00:00.000Z")]
    [InlineData("31.01.2024 23:59:59,5", "2024-01-31T23:59:59.500Z")]
    [InlineData("31/1/2024 12:30 AM", "2024-01-31T00:30:00.000Z")]
    [InlineData("31 Jan 2024", "2024-01-31T00:00:00.000Z")]
    [InlineData("1st of SEPT 2024", "2024-09-01T00:00:00.000Z")]
    [InlineData("Wednesday, January 31, 2024 at 1:00 pm", "2024-01-31T13:00:00.000Z")]
    [InlineData("Wed, 31 Jan 2024 10:00:00 GMT+0530", "2024-01-31T04:30:00.000Z")]
    [InlineData("31-Jan-49", "2049-01-31T00:00:00.000Z")]
    [InlineData("31-Jan-50", "1950-01-31T00:00:00.000Z")]
    [InlineData("1706659200000", "2024-01-31T00:00:00.000Z")]
    [InlineData("1706659200", Unreadable)]
    [InlineData("45322", Unreadable)]
    [InlineData("30/02/2024", Unreadable)]
    [InlineData("31 Ju 2024", Unreadable)]
    [InlineData("31/01/2024 13:00 PM", Unreadable)]
    [InlineData("31/01/2024 10:00 CST", Unreadable)]
    public void A_date_is_read_in_its_common_spellings(string text, string expected) =>
        Assert.Equal(expected, DateSpelling.Read(text, DateOrder.Dmy, 2049).ToString());

    [Theory]
    [InlineData("Jacquard Frères, Müller & Söhne; Zoë créée à São João: año, Œuvre, cœur, Ærø, più", null)]
    [InlineData("It’s “£5” – 20 °C, 3 m³, ½ off… ©2024 Acme®, ¿qué? Škoda, Väinämöinen, GRÖSSE", null)]
    [InlineData("from £ódŸ", "£ódŸ")]
    [InlineData("Antonín Dvoøák", "Dvoøák")]
    [InlineData("Ìîñêâà", "Ìîñêâà")]
    [InlineData("„Grüße“ ‚so‘ “Zoë” Žižek 5‰", null)]
    [InlineData("Iþýk", "Iþýk")]
    public void Another_code_page_shows_in_words_that_no_western_language_has(string line, string? word) =>
        Assert.Equal(word, WesternText.FindOddWord(line));

    [Fact]
    public void Guarded_text_never_starts_a_formula_and_comes_back_as_it_was() =>
        Gen.String[Gen.Char["'=+-@ \t\r\n\0;\"a1"], 0, 8].Sample(
            text =>
            {
                var guarded = FormulaGuard.Add(text);
                Assert.DoesNotMatch(@"\A(\s*[=+\-@]|[\t\r])", guarded);
                Assert.DoesNotMatch(@"(\A|[;\t\r\n])[\0 ]*[=+\-@]", guarded);
                Assert.Equal(text, FormulaGuard.Remove(guarded, isExported: true));
            },
            iter: 20_000);
}
