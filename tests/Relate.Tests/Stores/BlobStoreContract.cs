using System.IO.Pipelines;
using System.Text;
using Relate.Storage;

namespace Relate.Tests.Stores;

public sealed class EmbeddedBlobContractTests() : BlobStoreContract(StoreKind.Embedded);

public sealed class AzureBlobContractTests() : BlobStoreContract(StoreKind.Tables);

/// <summary>What the engine may rely on from any blob store.</summary>
public abstract class BlobStoreContract(StoreKind kind) : IAsyncLifetime
{
    private TestStore store = null!;
    private IBlobStore blobs = null!;

    public async ValueTask InitializeAsync()
    {
        store = await TestStore.CreateAsync(kind);
        blobs = store.OpenBlobs();
    }

    public async ValueTask DisposeAsync()
    {
        await store.DisposeAsync();
        GC.SuppressFinalize(this);
    }

    [Fact]
    public async Task A_new_store_is_empty()
    {
        await blobs.DeleteAsync("a/b", default);

        Assert.Null(await blobs.OpenReadAsync("a/b", default));
        Assert.Null(await blobs.FindAsync("a/b", default));
        Assert.Empty(await NamesAsync(""));
    }

    [Theory]
    [InlineData("")]
    [InlineData("héllo")]
    public async Task A_blob_replaces_the_last_and_is_described_alike_by_find_and_list(string text)
    {
        await WriteAsync("a/b.txt", "something longer");
        await WriteAsync("a/b.txt", text);

        var entry = await store.OpenBlobs().FindAsync("a/b.txt", default);
        Assert.Equal(text, await ReadAsync("a/b.txt"));
        Assert.Equal(("a/b.txt", Encoding.UTF8.GetByteCount(text)), (entry!.Name, entry.Length));
        Assert.InRange(entry.LastModified, DateTimeOffset.UtcNow.AddMinutes(-20), DateTimeOffset.UtcNow.AddMinutes(20));
        Assert.Equal([entry], await blobs.ListAsync("a/", default).ToListAsync());
    }

    [Fact]
    public async Task A_large_stream_of_unknown_length_is_stored_and_can_be_read_from_any_position()
    {
        var bytes = new byte[9 * 1024 * 1024];
        new Random(1).NextBytes(bytes);

        await blobs.WriteAsync("large", PipeReader.Create(new MemoryStream(bytes)).AsStream(), default);

        await using var stream = (await blobs.OpenReadAsync("large", default))!;
        using var tail = new MemoryStream();
        stream.Position = 1000;
        await stream.CopyToAsync(tail);
        Assert.True(bytes.AsSpan(1000).SequenceEqual(tail.ToArray()));
    }

    [Fact]
    public async Task A_write_is_unseen_while_it_runs_and_changes_nothing_if_its_content_fails()
    {
        await WriteAsync("a", "old");
        var upload = new Pipe();
        var writing = blobs.WriteAsync("a", upload.Reader.AsStream(), default);
        await upload.Writer.WriteAsync(new byte[5 * 1024 * 1024]);

        Assert.Equal("old", await ReadAsync("a"));
        Assert.Equal(["a"], await NamesAsync(""));

        await upload.Writer.CompleteAsync(new IOException("The caller hung up."));
        Assert.Equal("The caller hung up.", (await Assert.ThrowsAsync<IOException>(() => writing)).Message);
        Assert.Equal("old", await ReadAsync("a"));
    }

    [Fact]
    public async Task A_deleted_blob_is_gone_and_others_stay()
    {
        await WriteAsync("a", "1");
        await WriteAsync("a/b", "2");

        await blobs.DeleteAsync("a", default);
        await blobs.DeleteAsync("a", default);

        Assert.Null(await blobs.FindAsync("a", default));
        Assert.Null(await blobs.OpenReadAsync("a", default));
        Assert.Equal(["a/b"], await NamesAsync(""));
    }

    [Theory]
    [InlineData("", "A/b a a/B a/b a/b/c a/bc ab")]
    [InlineData("a", "a a/B a/b a/b/c a/bc ab")]
    [InlineData("a/b", "a/b a/b/c a/bc")]
    [InlineData("A/", "A/b")]
    [InlineData("z/", "")]
    [InlineData("../", "")]
    public async Task A_listing_has_the_names_that_start_with_the_prefix(string prefix, string names)
    {
        foreach (var name in "a a/b a/B a/b/c a/bc ab A/b".Split(' '))
        {
            await WriteAsync(name, name);
        }

        Assert.Equal(names, string.Join(' ', await NamesAsync(prefix)));
    }

    [Fact]
    public async Task The_longest_name_works()
    {
        var name = string.Join('/', Enumerable.Repeat(new string('A', BlobName.MaxSegmentLength), 4))[..BlobName.MaxLength];

        await WriteAsync(name, "long");

        Assert.Equal("long", await ReadAsync(name));
    }

    [Theory]
    [InlineData("")]
    [InlineData("../a")]
    [InlineData("a/../../b")]
    [InlineData("/a")]
    [InlineData("a//b")]
    [InlineData("a\\b")]
    [InlineData("c:a")]
    [InlineData("a.")]
    [InlineData("a%2Fb")]
    public async Task A_name_that_could_mean_something_else_is_refused(string name)
    {
        await Assert.ThrowsAsync<ArgumentException>(() => WriteAsync(name, "text"));
        await Assert.ThrowsAsync<ArgumentException>(() => blobs.OpenReadAsync(name, default));
        await Assert.ThrowsAsync<ArgumentException>(() => blobs.FindAsync(name, default));
        await Assert.ThrowsAsync<ArgumentException>(() => blobs.DeleteAsync(name, default));
    }

    private Task WriteAsync(string name, string text) =>
        blobs.WriteAsync(name, new MemoryStream(Encoding.UTF8.GetBytes(text)), default);

    private async Task<string> ReadAsync(string name)
    {
        using var reader = new StreamReader((await blobs.OpenReadAsync(name, default))!);
        return await reader.ReadToEndAsync();
    }

    private async Task<List<string>> NamesAsync(string prefix) =>
        await blobs.ListAsync(prefix, default).Select(entry => entry.Name).Order(StringComparer.Ordinal).ToListAsync();
}
