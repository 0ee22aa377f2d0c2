using System.Buffers;
using System.IO.Pipelines;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;

namespace Relate.Testing;

/// <summary>
/// Keeps a copy of a body on its way out. It buffers nothing, so streams and the server's own checks work as ever.
/// </summary>
/// <remarks>It is no MemoryStream, since another would copy to it synchronously, which the server refuses.</remarks>
internal sealed class CopiedResponseBody : Stream, IHttpResponseBodyFeature
{
    private readonly IHttpResponseBodyFeature server;
    private readonly ArrayBufferWriter<byte> kept = new();

    public CopiedResponseBody(IHttpResponseBodyFeature server)
    {
        this.server = server;
        Writer = new CopyingWriter(server.Writer, this);
    }

    public Stream Stream => this;

    public PipeWriter Writer { get; }

    public override bool CanRead => false;

    public override bool CanSeek => false;

    public override bool CanWrite => true;

    public override long Length => kept.WrittenCount;

    public override long Position
    {
        get => Length;
        set => throw new NotSupportedException();
    }

    public byte[] ToArray() => kept.WrittenSpan.ToArray();

    public override int Read(byte[] buffer, int offset, int count) => throw new NotSupportedException();

    public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

    public override void SetLength(long value) => throw new NotSupportedException();

    public void DisableBuffering() => server.DisableBuffering();

    public Task StartAsync(CancellationToken cancellationToken = default) => server.StartAsync(cancellationToken);

    public Task CompleteAsync() => server.CompleteAsync();

    public Task SendFileAsync(string path, long offset, long? count, CancellationToken cancellationToken = default) =>
        SendFileFallback.SendFileAsync(this, path, offset, count, cancellationToken);

    public override void Write(byte[] buffer, int offset, int count)
    {
        server.Stream.Write(buffer, offset, count);
        Keep(buffer.AsMemory(offset, count));
    }

    public override Task WriteAsync(byte[] buffer, int offset, int count, CancellationToken cancellationToken) =>
        WriteAsync(buffer.AsMemory(offset, count), cancellationToken).AsTask();

    public override ValueTask WriteAsync(ReadOnlyMemory<byte> buffer, CancellationToken cancellationToken = default)
    {
        Keep(buffer);
        return server.Stream.WriteAsync(buffer, cancellationToken);
    }

    public override void Flush() => server.Stream.Flush();

    public override Task FlushAsync(CancellationToken cancellationToken) => server.Stream.FlushAsync(cancellationToken);

    private void Keep(ReadOnlyMemory<byte> bytes) => kept.Write(bytes.Span);

    private sealed class CopyingWriter(PipeWriter server, CopiedResponseBody copy) : PipeWriter
    {
        private Memory<byte> lent;

        public override bool CanGetUnflushedBytes => server.CanGetUnflushedBytes;

        public override long UnflushedBytes => server.UnflushedBytes;

        public override Memory<byte> GetMemory(int sizeHint = 0) => lent = server.GetMemory(sizeHint);

        public override Span<byte> GetSpan(int sizeHint = 0) => GetMemory(sizeHint).Span;

        public override void Advance(int bytes)
        {
            copy.Keep(lent[..bytes]);
            lent = lent[bytes..];
            server.Advance(bytes);
        }

        public override ValueTask<FlushResult> WriteAsync(
            ReadOnlyMemory<byte> source, CancellationToken cancellationToken = default)
        {
            copy.Keep(source);
            return server.WriteAsync(source, cancellationToken);
        }

        public override ValueTask<FlushResult> FlushAsync(CancellationToken cancellationToken = default) =>
            server.FlushAsync(cancellationToken);

        public override void CancelPendingFlush() => server.CancelPendingFlush();

        public override void Complete(Exception? exception = null) => server.Complete(exception);
    }
}
