using System.Text;
using Relate.Blobs;
using Relate.Model;

namespace Relate.Transfer;

/// <summary>A row whose cells have been read.</summary>
/// <param name="Place">Where <see cref="StagingFile"/> keeps it.</param>
/// <param name="Number">Its number in the file.</param>
/// <param name="IsExported">Whether it has a revision, and so is a whole record from an export.</param>
/// <param name="Json">Its values, as a request to create it would send them.</param>
internal sealed record StagedRow(long Place, long Number, bool IsExported, byte[] Json)
{
    public RecordInput ToInput(ObjectSchema schema) => RecordInput.Read(schema, JsonText.Parse(Json));
}

/// <summary>The rows of an import in a temporary file. All are added first, and can then be read in any order.</summary>
internal sealed class StagingFile : IDisposable
{
    /// <summary>Small, since following refs reads one row here and one there.</summary>
    private const int BufferBytes = 4096;

    private readonly FileStream file = Spool.CreateFile(BufferBytes);
    private readonly Lock gate = new();
    private readonly BinaryWriter writer;
    private readonly BinaryReader reader;
    private long end;

    public StagingFile()
    {
        writer = new BinaryWriter(file, Encoding.UTF8, leaveOpen: true);
        reader = new BinaryReader(file, Encoding.UTF8, leaveOpen: true);
    }

    public long Count { get; private set; }

    public void Add(long number, bool isExported, IReadOnlyDictionary<Field, Value> values)
    {
        var json = JsonText.Write(values, static (json, values) =>
        {
            json.WriteStartObject();
            foreach (var (field, value) in values)
            {
                json.WritePropertyName(field.Utf8Name);
                value.WriteTo(json);
            }

            json.WriteEndObject();
        });

        writer.Write(number);
        writer.Write(isExported);
        writer.Write(json.Length);
        writer.Write(json);
        end = file.Position;
        Count++;
    }

    public StagedRow At(long place)
    {
        lock (gate)
        {
            file.Position = place;
            return new StagedRow(place, reader.ReadInt64(), reader.ReadBoolean(), reader.ReadBytes(reader.ReadInt32()));
        }
    }

    public IEnumerable<StagedRow> All()
    {
        for (var place = 0L; place < end;)
        {
            var row = At(place);
            place += sizeof(long) + sizeof(bool) + sizeof(int) + row.Json.Length;
            yield return row;
        }
    }

    public void Dispose()
    {
        writer.Dispose();
        reader.Dispose();
        file.Dispose();
    }
}
