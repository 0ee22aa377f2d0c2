namespace Relate.Storage;

/// <summary>Rows that a transaction may not touch while a migration holds them. Every read and write checks it.</summary>
internal sealed class Fence(IReadOnlyList<Fence.Section> sections)
{
    public static Fence? Of(IReadOnlyList<Section> sections) => sections.Count == 0 ? null : new Fence(sections);

    public void CheckRead(string key) => Refuse(section => !section.AllowsReads && section.Range.Contains(key));

    public void CheckRead(KeyRange range) =>
        Refuse(section => !section.AllowsReads && !range.AtLeast(section.Range.From).Below(section.Range.To).IsEmpty);

    public void CheckWrite(string key) => Refuse(section => section.Range.Contains(key));

    private void Refuse(Func<Section, bool> isCrossed)
    {
        if (sections.FirstOrDefault(isCrossed) is { } crossed)
        {
            throw new SchemaOutdatedException(crossed.Reason);
        }
    }

    /// <summary>A range that is closed to writes, and perhaps to reads, with the reason that a refused caller is told.</summary>
    internal sealed record Section(KeyRange Range, bool AllowsReads, string Reason);
}
