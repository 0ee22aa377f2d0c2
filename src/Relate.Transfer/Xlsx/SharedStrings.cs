using System.Text;
using Relate.Blobs;

namespace Relate.Transfer;

/// <summary>All the text of a workbook, which its cells refer to by number. It grows with the rows, so it is on disk.</summary>
internal sealed class SharedStrings : IDisposable
{
    /// <summary>Small, since cells ask for one string here and one there.</summary>
    private const int BufferBytes = 512;

    private readonly BinaryReader texts = new(Spool.CreateFile(BufferBytes), Encoding.UTF8);
    private readonly BinaryReader places = new(Spool.CreateFile(BufferBytes));
    private int count;

    public string this[int number]
    {
        get
        {
            places.BaseStream.Position = number < count ? (long)number * sizeof(long) : throw XmlPart.Unreadable();
            texts.BaseStream.Position = places.ReadInt64();
            return texts.ReadString();
        }
    }

    public void Load(XmlPart part)
    {
        using var textWriter = new BinaryWriter(texts.BaseStream, Encoding.UTF8, leaveOpen: true);
        using var placeWriter = new BinaryWriter(places.BaseStream, Encoding.UTF8, leaveOpen: true);
        while (part.MoveNext())
        {
            if (part.Name == "si")
            {
                placeWriter.Write(texts.BaseStream.Position);
                textWriter.Write(part.ReadValue().Inline ?? "");
                count++;
            }
        }
    }

    public void Dispose()
    {
        texts.Dispose();
        places.Dispose();
    }
}
