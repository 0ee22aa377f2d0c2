using Relate.Model;

namespace Relate.Engine;

/// <summary>How far an index has been built. It is stored with each step, so any instance can carry on from it.</summary>
/// <param name="Object">The object that is indexed.</param>
/// <param name="Index">The index.</param>
/// <param name="After">The id of the last record that is done, or null at the start.</param>
/// <param name="Done">How many records are done.</param>
/// <param name="Total">How many the object has now.</param>
/// <param name="Faults">The first hundred duplicates or dangling refs found, each naming its records by id.</param>
/// <param name="HasFailed">True once every record has been seen, and some were at fault.</param>
internal sealed record IndexBuild(
    string Object, StoredIndex Index, string? After, long Done, long Total, IReadOnlyList<string> Faults, bool HasFailed)
{
    public const int MaxFaults = 100;

    private static readonly Field AfterField = new("after", TextType.Instance);
    private static readonly Field DoneField = new("done", NumberType.Instance);
    private static readonly Field FaultsField = new("faults", JsonType.Instance);
    private static readonly Field FailedField = new("failed", BooleanType.Instance);

    public static ObjectSchema Schema { get; } =
        new("_build", [AfterField, DoneField, FaultsField, FailedField]) { IsBookkeeping = true };

    public static async ValueTask<IndexBuild> ReadAsync(SystemRecords records, string objectName, StoredIndex index, long total)
    {
        return await records.FindAsync(Schema, index.Id).ConfigureAwait(false) is not { } record
            ? new IndexBuild(objectName, index, null, 0, total, [], false)
            : new IndexBuild(
                objectName,
                index,
                record[AfterField].Text,
                record[DoneField].Int64,
                total,
                [.. record[FaultsField].ToElement().EnumerateArray().Select(fault => fault.GetString()!)],
                record[FailedField].Boolean);
    }

    public static async ValueTask ForgetAsync(SystemRecords records, string indexId)
    {
        if (await records.FindAsync(Schema, indexId).ConfigureAwait(false) is { } record)
        {
            await records.DeleteAsync(Schema, record).ConfigureAwait(false);
        }
    }

    public async ValueTask SaveAsync(SystemRecords records)
    {
        var record = await records.FindAsync(Schema, Index.Id).ConfigureAwait(false);
        var draft = record is null ? records.New(Schema, Index.Id) : new RecordDraft(Schema, record);
        draft[AfterField] = After;
        draft[DoneField] = Done;
        draft[FaultsField] = Value.OfJson(JsonText.Write(writer => writer.WriteTexts(Faults.Take(MaxFaults))));
        draft[FailedField] = HasFailed;
        await records.PutAsync(draft).ConfigureAwait(false);
    }

    public override string ToString() => $"{Object} {Index.Definition}";
}
