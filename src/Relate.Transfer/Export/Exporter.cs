using System.Buffers;
using Relate.Engine;
using Relate.Queries;
using Relate.Schema;

namespace Relate.Transfer;

/// <summary>Streams the records of a query that the caller may list. Each page is a read of its own, so any number can follow.</summary>
internal sealed class Exporter
{
    /// <summary>A page of the largest records must still fit in memory beside other requests.</summary>
    private const int PageSize = 250;

    private readonly Session session;
    private readonly Query query;
    private readonly Field[] columns;
    private RecordPage page;

    private Exporter(Session session, Query query, IReadOnlySet<string> hidden, RecordPage page)
    {
        this.session = session;
        this.query = query;
        this.page = page;

        // An empty column for a hidden attribute would clear it when the file came back.
        columns = [Field.Id, .. query.Schema.Attributes.Where(field => !hidden.Contains(field.Name)), .. Field.BuiltIn.Except([Field.Id])];
    }

    /// <summary>Reads the first page, so that a refusal comes before anything has been written.</summary>
    public static ValueTask<Exporter> StartAsync(Session session, Query query, CancellationToken cancellationToken)
    {
        // A descendant's records have other columns, and are exported under their own object.
        var own = query.Schema.HasChildren ? Filter.Equal(Field.Object, query.Schema.Name) : Filter.All;
        query = query.Where(own).Paged(new Paging(PageSize));
        return session.ReadAsync(
            async work => new Exporter(
                session, query, work.Access.Policy.Hidden(query.Schema), await work.Reader.PageAsync(query).ConfigureAwait(false)),
            cancellationToken);
    }

    /// <returns>How many records were written.</returns>
    public async Task<long> WriteAsync(TransferFormat format, Stream output, IProgress<long>? progress, CancellationToken cancellationToken)
    {
        var buffer = new ArrayBufferWriter<byte>();
        using var writer = RecordFileWriter.For(format, query.Schema, columns, buffer);
        for (var written = 0L; ;)
        {
            foreach (var record in page.Records)
            {
                writer.Write(record);
            }

            if (page.NextCursor is null)
            {
                writer.Finish();
            }

            await output.WriteAsync(buffer.WrittenMemory, cancellationToken).ConfigureAwait(false);
            buffer.ResetWrittenCount();
            written += page.Records.Count;
            progress?.Report(written);
            if (page.NextCursor is not { } cursor)
            {
                return written;
            }

            page = await session.ReadAsync(work => work.Reader.PageAsync(query with { Cursor = cursor }), cancellationToken)
                .ConfigureAwait(false);
        }
    }
}
