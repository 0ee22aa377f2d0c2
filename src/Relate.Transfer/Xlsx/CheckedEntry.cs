using System.IO.Hashing;

namespace Relate.Transfer;

/// <summary>
/// Reads an entry of a zip file and checks its CRC, which <see cref="System.IO.Compression.ZipArchive"/> does not. A damaged
/// entry can still unpack to well-formed XML, with another digit in a price.
/// </summary>
internal sealed class CheckedEntry(Stream content, long length, uint checksum) : Stream
{
    private readonly Crc32 hash = new();
    private long position;

    public override bool CanRead => true;

    public override bool CanSeek => false;

    public override bool CanWrite => false;

    public override long Length => length;

    public override long Position
    {
        get => position;
        set => throw new NotSupportedException();
    }

    public override int Read(byte[] buffer, int offset, int count)
    {
        var read = content.Read(buffer, offset, count);
        hash.Append(buffer.AsSpan(offset, read));
        position += read;
        var hasEnded = position >= length || (read == 0 && count > 0);
        return hasEnded && hash.GetCurrentHashAsUInt32() != checksum ? throw XmlPart.Unreadable() : read;
    }

    public override void Flush()
    {
    }

    public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

    public override void SetLength(long value) => throw new NotSupportedException();

    public override void Write(byte[] buffer, int offset, int count) => throw new NotSupportedException();

    protected override void Dispose(bool disposing)
    {
        if (disposing)
        {
            content.Dispose();
        }

        base.Dispose(disposing);
    }
}
