namespace Relate.Transfer;

/// <summary>Reads a reference such as AB12. Columns and rows count from 1.</summary>
internal static class CellPlace
{
    public const int MostColumns = 16_384;

    private const int Letters = 26;

    /// <summary>Enough to show that a reference is beyond the last column, and too few to overflow.</summary>
    private const int MostLetters = 4;

    public static int ColumnOf(string reference)
    {
        var column = reference.TakeWhile(char.IsAsciiLetterUpper).Take(MostLetters)
            .Aggregate(0, (sum, letter) => (sum * Letters) + letter - 'A' + 1);
        return column is > 0 and <= MostColumns ? column : throw XmlPart.Unreadable();
    }

    public static int RowOf(string reference) =>
        XmlPart.Integer(string.Concat(reference.SkipWhile(char.IsAsciiLetterUpper)))!.Value;
}
