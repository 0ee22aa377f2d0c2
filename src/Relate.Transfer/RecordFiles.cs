using System.Text.Json.Nodes;
using Relate.Engine;
using Relate.Model;

namespace Relate.Transfer;

/// <summary>Moves records in and out of files. Both take many transactions, so neither can be part of one.</summary>
public static class RecordFiles
{
    /// <summary>Checks all of a file, then creates or updates a record for each row. Running it again doubles nothing.</summary>
    /// <exception cref="RecordValidationException">The file has faults, which are listed by row and column.</exception>
    public static Task<ImportResult> ImportAsync<T>(
        this RecordSet<T> records, Stream file, ImportOptions? options = null, CancellationToken cancellationToken = default)
        where T : RelateRecord
    {
        ArgumentNullException.ThrowIfNull(records);
        ArgumentNullException.ThrowIfNull(file);
        var session = SessionOf(records);
        RelateTransaction.RefuseWriteBeside(session);
        return Importer.RunAsync(session, records.Steps.Schema, file, options ?? new ImportOptions(), cancellationToken);
    }

    /// <summary>Writes every match but those of descendant objects, oldest first unless the query is ordered.</summary>
    /// <returns>How many records were written.</returns>
    public static async Task<long> ExportAsync<T>(
        this RecordQuery<T> query,
        Stream output,
        TransferFormat format = TransferFormat.Csv,
        CancellationToken cancellationToken = default)
        where T : RelateRecord
    {
        ArgumentNullException.ThrowIfNull(query);
        ArgumentNullException.ThrowIfNull(output);
        var schema = query.Steps.Schema;
        var steps = (schema.HasChildren ? query.Where(new JsonObject { [Field.Object.Name] = schema.Name }) : query).Steps;
        if (steps is { Order.IsEmpty: true, ListId: null })
        {
            steps = steps with { Order = [new SortKey(FieldPath.Own(schema, Field.CreatedAt), Descending: false)] };
        }

        var export = await Exporter.StartAsync(SessionOf(query), schema, steps.PageAsync, cancellationToken)
            .ConfigureAwait(false);
        return await export.WriteAsync(format, output, progress: null, cancellationToken).ConfigureAwait(false);
    }

    private static Session SessionOf<T>(RecordQuery<T> query)
        where T : RelateRecord =>
        (query.Context as RelateDatabase)?.Session
        ?? throw new InvalidOperationException("An import or export cannot be part of a transaction. Use the database.");
}
