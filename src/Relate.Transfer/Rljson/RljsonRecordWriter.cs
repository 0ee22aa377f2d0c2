using System.Buffers;
using System.Text.Json;
using Relate.Model;

namespace Relate.Transfer;

/// <summary>Writes an rljson file of one table. Each hash comes after its content, so the file can be streamed.</summary>
internal sealed class RljsonRecordWriter : RecordFileWriter
{
    /// <summary>What rljson calls a table of plain rows.</summary>
    private const string TableType = "components";

    private readonly string table;
    private readonly Utf8JsonWriter writer;
    private readonly TableHash hash = new([(TableHash.TypeKey, RljsonHash.Spell(TableType))]);

    public RljsonRecordWriter(string table, IBufferWriter<byte> output)
    {
        this.table = table;
        writer = new Utf8JsonWriter(output, JsonText.WriterOptions);
        writer.WriteStartObject();
        writer.WriteStartObject(table);
        writer.WriteString(TableHash.TypeKey, TableType);
        writer.WriteStartArray(TableHash.DataKey);
        writer.Flush();
    }

    public override void Write(StoredRecord record)
    {
        hash.Add(RljsonHash.Spell(RljsonRow.WriteObject(writer, record.ToElement())));
        writer.Flush();
    }

    public override void Finish()
    {
        var tableHash = hash.Finish();
        writer.WriteEndArray();
        writer.WriteString(RljsonHash.Key, tableHash);
        writer.WriteEndObject();
        writer.WriteString(RljsonHash.Key, RljsonHash.Of([(table, RljsonHash.Spell(tableHash))]));
        writer.WriteEndObject();
        writer.Flush();
    }

    public override void Dispose()
    {
        writer.Dispose();
        hash.Dispose();
        base.Dispose();
    }
}
