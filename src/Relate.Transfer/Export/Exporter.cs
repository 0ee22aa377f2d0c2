using System.Buffers;
using Relate.Engine;
using Relate.Expanding;
using Relate.Model;

namespace Relate.Transfer;

/// <summary>Reads one page of what is exported, as far as the caller may list it.</summary>
internal delegate ValueTask<RecordPage> PageSource(UnitOfWork work, Paging paging);

/// <summary>Streams records to a file. Each page is a read of its own, so the scan limit does not bound their number.</summary>
internal sealed class Exporter(Session session, ObjectSchema schema, PageSource source, IReadOnlyList<string> counts)
{
    private const int LargestPage = 250;

    /// <summary>A page of large records ends here.</summary>
    private const int PageBytes = 4 * 1024 * 1024;

    /// <summary>The output is sent whenever the buffer holds more than this.</summary>
    private const int FlushBytes = 64 * 1024;

    private IReadOnlySet<string> hidden = new HashSet<string>();
    private RecordPage page = RecordPage.Empty;

    /// <summary>Leaves out hidden attributes, because importing an empty column would clear them.</summary>
    private Field[] Columns =>
    [
        Field.Id,
        .. schema.Attributes.Where(known => !hidden.Contains(known.Name)),
        .. Field.BuiltIn.Except([Field.Id]),
        .. counts.Distinct().Select(relation => new Field($"{Field.CountsName}.{relation}", NumberType.Instance)),
    ];

    public static Task<Exporter> StartAsync(Session session, Query query, CancellationToken cancellationToken) =>
        StartAsync(session, query, counts: [], cancellationToken);

    /// <summary>Gives each record the number of its related records, for the relations in <paramref name="counts"/>.</summary>
    public static Task<Exporter> StartAsync(
        Session session, Query query, IReadOnlyList<string> counts, CancellationToken cancellationToken)
    {
        // A descendant's records have other columns, and are exported under their own object.
        var own = query.Where(query.Schema.HasChildren ? Filter.Equal(Field.Object, query.Schema.Name) : Filter.All);
        return new Exporter(session, own.Schema, (work, paging) => work.Reader.PageAsync(own.Paged(paging)), counts)
            .StartAsync(cancellationToken);
    }

    public static Task<Exporter> StartAsync(
        Session session, ObjectSchema schema, PageSource source, CancellationToken cancellationToken) =>
        new Exporter(session, schema, source, counts: []).StartAsync(cancellationToken);

    /// <returns>How many records were written.</returns>
    public async Task<long> WriteAsync(
        TransferFormat format, Stream output, IProgress<long>? progress, CancellationToken cancellationToken)
    {
        var buffer = new ArrayBufferWriter<byte>();
        using var writer = RecordFileWriter.For(format, schema, Columns, buffer);
        var written = 0L;
        while (true)
        {
            foreach (var record in page.Records)
            {
                writer.Write(record);
                if (buffer.WrittenCount > FlushBytes)
                {
                    await FlushAsync().ConfigureAwait(false);
                }
            }

            if (page.NextCursor is null)
            {
                writer.Finish();
            }

            await FlushAsync().ConfigureAwait(false);
            written += page.Records.Count;
            progress?.Report(written);
            if (page.NextCursor is null)
            {
                return written;
            }

            await ReadNextAsync(cancellationToken).ConfigureAwait(false);
        }

        async ValueTask FlushAsync()
        {
            await output.WriteAsync(buffer.WrittenMemory, cancellationToken).ConfigureAwait(false);
            buffer.ResetWrittenCount();
        }
    }

    /// <summary>Reads the first page, so that a refusal comes before anything has been written.</summary>
    private async Task<Exporter> StartAsync(CancellationToken cancellationToken)
    {
        await ReadNextAsync(cancellationToken).ConfigureAwait(false);
        return this;
    }

    private async ValueTask<RecordPage> ReadAsync(UnitOfWork work, Paging paging)
    {
        var read = await source(work, paging).ConfigureAwait(false);
        if (counts.Count == 0)
        {
            return read;
        }

        var projection = Projection.Read(work, [schema], expand: [], select: [], counts);
        var shaped = await new Expander(work).ApplyAsync(projection, read.Records).ConfigureAwait(false);
        return read with { Records = shaped.ConvertAll(record => new StoredRecord(record.ToJson(), record.Record.ObjectName)) };
    }

    private async Task ReadNextAsync(CancellationToken cancellationToken)
    {
        var limit = Math.Clamp(session.Engine.Limits.MaxScannedRows / 2, 1, LargestPage);
        var paging = new Paging(limit, Cursor: page.NextCursor, MaxBytes: PageBytes);
        page = RecordPage.Empty;
        session.Memory?.Release();
        (page, hidden) = await session.ReadAsync(
            async work => (await ReadAsync(work, paging).ConfigureAwait(false), work.Access.Policy.Hidden(schema)),
            cancellationToken).ConfigureAwait(false);
    }
}
