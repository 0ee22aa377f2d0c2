using System.Buffers;
using Relate.Model;

namespace Relate.Transfer;

/// <summary>One record a line, as the API returns it, either bare or as the items of an array.</summary>
internal sealed class JsonRecordWriter(IBufferWriter<byte> output, bool isArray) : RecordFileWriter
{
    private bool isEmpty = true;

    public override void Write(StoredRecord record)
    {
        output.Write(!isArray ? [] : isEmpty ? "[\n"u8 : ",\n"u8);
        output.Write(record.Json);
        output.Write(isArray ? [] : "\n"u8);
        isEmpty = false;
    }

    public override void Finish() => output.Write(!isArray ? [] : isEmpty ? "[]\n"u8 : "\n]\n"u8);
}
