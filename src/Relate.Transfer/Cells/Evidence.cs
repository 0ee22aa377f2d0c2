namespace Relate.Transfer;

/// <summary>What the cells of one column say about which of two conventions it follows.</summary>
/// <param name="column">The column's name in the file.</param>
/// <param name="usual">The convention that holds where no cell depends on it.</param>
/// <param name="other">The alternative convention.</param>
internal sealed class Evidence<T>(string column, T usual, T other)
    where T : struct, Enum
{
    private Sighting? onlyUsual;
    private Sighting? onlyOther;
    private Sighting? doubt;

    /// <summary>The convention that a cell proves, as 31/01/2024 proves day-first. Null if none does, or cells differ.</summary>
    public T? Proven => (onlyUsual, onlyOther) switch
    {
        (not null, null) => usual,
        (null, not null) => other,
        _ => null,
    };

    /// <param name="row">Where the cell is.</param>
    /// <param name="text">What it holds.</param>
    /// <param name="read">Reads it by a convention.</param>
    /// <param name="leansUsual">True to assume the usual convention if the cell can be read both ways.</param>
    public void Note(long row, string text, Func<T, Value> read, bool leansUsual)
    {
        var (asUsual, asOther) = (read(usual), read(other));
        if (asUsual == asOther)
        {
            return;
        }

        if (asOther.IsMissing)
        {
            onlyUsual ??= new Sighting(row, text);
        }
        else if (asUsual.IsMissing)
        {
            onlyOther ??= new Sighting(row, text);
        }
        else if (!leansUsual)
        {
            doubt ??= new Sighting(row, text);
        }
    }

    /// <summary>Picks the convention, and adds an issue if the cells contradict each other or leave it open.</summary>
    /// <param name="elsewhere">What the rest of the file follows, if that counts.</param>
    /// <param name="option">The option that would settle it.</param>
    /// <param name="issues">Where a refusal goes.</param>
    public T Settle(T? elsewhere, ImportOption option, ImportIssues issues)
    {
        var advice = option.Advice($"{usual}|{other}".ToLowerInvariant());
        if (onlyUsual is not null && onlyOther is not null)
        {
            issues.AddColumn(
                column, $"{onlyUsual} and {onlyOther} are written in different ways. Say which is right with {advice}.");
        }
        else if ((Proven ?? elsewhere) is null && doubt is not null)
        {
            issues.AddColumn(column, $"{doubt} is ambiguous, and no other value shows how to read it. Settle it with {advice}.");
        }

        return Proven ?? elsewhere ?? usual;
    }

    private sealed record Sighting(long Row, string Text)
    {
        public override string ToString() => $"{Quote.Text(Text)} in row {Row}";
    }
}
