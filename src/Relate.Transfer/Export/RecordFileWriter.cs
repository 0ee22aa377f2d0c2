using System.Buffers;
using Relate.Model;

namespace Relate.Transfer;

/// <summary>Spells records in one format. It writes to a buffer, which its owner empties between pages.</summary>
internal abstract class RecordFileWriter : IDisposable
{
    public static RecordFileWriter For(
        TransferFormat format, ObjectSchema schema, IReadOnlyList<Field> columns, IBufferWriter<byte> output) =>
        format switch
        {
            TransferFormat.Csv => new CsvRecordWriter(columns, output),
            TransferFormat.Json => new JsonRecordWriter(output, isArray: true),
            TransferFormat.Ndjson => new JsonRecordWriter(output, isArray: false),
            TransferFormat.Rljson => new RljsonRecordWriter(schema.Plural, output),
            _ => throw new ArgumentOutOfRangeException(nameof(format), format, "Records cannot be exported in this format."),
        };

    public abstract void Write(StoredRecord record);

    public virtual void Finish()
    {
    }

    public virtual void Dispose()
    {
    }
}
