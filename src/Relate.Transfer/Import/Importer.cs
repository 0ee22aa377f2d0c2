using Relate.Blobs;
using Relate.Engine;
using Relate.Model;
using Relate.Storage;

namespace Relate.Transfer;

/// <summary>
/// Imports one file into one object. All of it is checked before any of it is written. It is then written in small
/// transactions, which never hold the workspace up, and a second run finds the records of one that was cut short.
/// </summary>
internal sealed class Importer(Session session, ObjectSchema schema, ImportOptions options, CancellationToken cancellationToken)
{
    /// <summary>The rows checked in one transaction. It is never committed, so the limits on a commit do not apply.</summary>
    private const int RowsInATrial = 200;
    private const int BytesInATrial = 1024 * 1024;

    /// <summary>At worst (one long row), parsing a file takes this many times the memory of a JSON body as large.</summary>
    private const int ParsedToFileRatio = 4;

    private readonly ColumnMap columns = new(schema, options.Columns);
    private readonly ImportIssues issues = new();

    private RelateLimits Limits => session.Engine.Limits;

    /// <exception cref="RecordValidationException">The file has faults, which are listed by row and column.</exception>
    public static Task<ImportResult> RunAsync(
        Session session, ObjectSchema schema, Stream file, ImportOptions options, CancellationToken cancellationToken) =>
        new Importer(session, schema, options, cancellationToken).RunAsync(file);

    private async Task<ImportResult> RunAsync(Stream file)
    {
        var callerId = await session.ReadAsync(work => RequireWriterAsync(work.Access), cancellationToken).ConfigureAwait(false);
        using var staged = new StagingFile();
        var ids = new RowIds(schema, await StageAsync(file, staged).ConfigureAwait(false), options.Sheet, callerId);
        using var innerRefs = new InnerRefs(schema, staged);
        var writer = new RowWriter(schema, innerRefs, ids);

        var created = await CheckAsync(writer, innerRefs.InWritingOrder(Limits), staged.Count).ConfigureAwait(false);
        if (!options.DryRun)
        {
            created = await WriteAsync(writer, innerRefs.InWritingOrder(Limits), staged.Count).ConfigureAwait(false);
        }

        return new ImportResult(created, staged.Count - created, columns.Ignored);
    }

    private ValueTask<string> RequireWriterAsync(AccessRules access)
    {
        access.RequireWrite(schema);
        return new(access.Policy.CallerId);
    }

    /// <returns>The hash of the file.</returns>
    private async Task<string> StageAsync(Stream file, StagingFile staged)
    {
        var spool = await Spool.ReadAsync(file, cancellationToken).ConfigureAwait(false);
        await using (spool.ConfigureAwait(false))
        {
            // A small workbook can unpack to rows as long as any.
            var size = WorkbookSource.IsWorkbook(spool.Content) ? long.MaxValue : spool.Content.Length * ParsedToFileRatio;
            using var admitted = session.Memory is { } memory
                ? await memory.AdmitInputAsync(size, cancellationToken).ConfigureAwait(false)
                : null;

            // Parsing is synchronous and can take seconds, so it gets its own thread instead of one from the pool.
            await Task.Factory.StartNew(Stage, cancellationToken, TaskCreationOptions.LongRunning, TaskScheduler.Default)
                .ConfigureAwait(false);
            return spool.Hash;
        }

        void Stage()
        {
            var nulls = new NullMarks(options.NullText);
            using var source = RowSource.Open(spool.Content, columns, nulls, options, Limits);
            new RowStager(source, columns, nulls, issues, cancellationToken).Stage(staged, options, Limits);
        }
    }

    private async Task<long> CheckAsync(RowWriter writer, IEnumerable<IReadOnlyList<StagedRow>> groups, long total)
    {
        using var checker = new RowChecker(session, writer, columns, issues, total);
        var (done, created) = (0L, 0L);
        foreach (var batch in Batches(groups, RowsInATrial, BytesInATrial).TakeWhile(_ => !issues.IsFull))
        {
            created += await checker.CheckAsync(batch, cancellationToken).ConfigureAwait(false);
            options.Progress?.Report(new ImportProgress(ImportStage.Checking, done += batch.Count, total));
        }

        issues.ThrowIfAny();
        if (!options.DryRun && checker.ToReserve is { } numbers)
        {
            await session.WriteAsync(work => numbers.RaiseCountersAsync(work.Transaction), cancellationToken)
                .ConfigureAwait(false);
        }

        return created;
    }

    private async Task<long> WriteAsync(RowWriter writer, IEnumerable<IReadOnlyList<StagedRow>> groups, long total)
    {
        // Each record has a row in each index, and the log holds each row before and after.
        var copies = 1 + schema.Indexes.Count + schema.Sequences.Count;
        var (done, created) = (0L, 0L);
        foreach (var batch in Batches(groups, CommitGroup.MaxRows / copies, TableLimits.BatchBytes / (4 * copies)))
        {
            try
            {
                created += await session.WriteAsync(work => SaveAsync(work, writer, batch), cancellationToken)
                    .ConfigureAwait(false);
            }
            catch (RelateException error)
                when (error is { Index: { } index } and not (StoreUnavailableException or SchemaOutdatedException))
            {
                throw ImportIssues.Refusal(
                    batch[index].Number,
                    $"{error.Message} The row had passed its check, "
                    + $"so {done} of {total} rows are imported. Importing again doubles none.");
            }

            options.Progress?.Report(new ImportProgress(ImportStage.Writing, done += batch.Count, total));
        }

        return created;
    }

    /// <returns>How many records were created.</returns>
    private static async ValueTask<int> SaveAsync(UnitOfWork work, RowWriter writer, List<StagedRow> batch)
    {
        var rows = await batch.ReadEachAsync(row => writer.PlanAsync(work, row)).ConfigureAwait(false);
        foreach (var (index, row) in rows.Index())
        {
            try
            {
                work.Refs.Operation = index;
                await writer.SaveAsync(work, row).ConfigureAwait(false);
            }
            catch (RelateException error) when (error is not StoreUnavailableException)
            {
                error.Index ??= index;
                throw;
            }
        }

        return rows.Count(row => row.Existing is null);
    }

    /// <summary>Packs groups into batches of about this size, and never splits one.</summary>
    private static IEnumerable<List<StagedRow>> Batches(IEnumerable<IReadOnlyList<StagedRow>> groups, int rows, int bytes)
    {
        var (batch, size) = (new List<StagedRow>(), 0L);
        foreach (var group in groups)
        {
            batch.AddRange(group);
            size += group.Sum(row => (long)row.Json.Length);
            if (batch.Count >= rows || size >= bytes)
            {
                yield return batch;
                (batch, size) = ([], 0);
            }
        }

        if (batch.Count > 0)
        {
            yield return batch;
        }
    }
}
