using System.Text;
using Relate.Storage;
using static Relate.Tests.Stores.Rows;

namespace Relate.Tests.Stores;

public sealed class EmbeddedTableContractTests() : TableStoreContract(StoreKind.Embedded);

public sealed class AzureTableContractTests() : TableStoreContract(StoreKind.Tables);

/// <summary>What the engine may rely on from any table store.</summary>
public abstract class TableStoreContract(StoreKind kind) : IAsyncLifetime
{
    private TestStore store = null!;
    private ITableStore table = null!;

    public async ValueTask InitializeAsync()
    {
        store = await TestStore.CreateAsync(kind);
        table = store.OpenTable();
    }

    public async ValueTask DisposeAsync()
    {
        await store.DisposeAsync();
        GC.SuppressFinalize(this);
    }

    [Fact]
    public async Task A_new_store_is_empty()
    {
        var page = await table.ScanAsync(Everything, 10);

        Assert.Empty(page.Rows);
        Assert.False(page.HasMore);
        Assert.Null(await table.GetAsync("a"));
        Assert.False(await table.AnnotateAsync(Home, "a", "note"));
    }

    [Fact]
    public async Task A_write_is_seen_at_once_by_another_instance_with_the_ETag_that_it_returned()
    {
        var other = store.OpenTable();
        Assert.Null(await other.GetAsync("b"));

        var result = await table.WriteAsync(Insert("b", "first"), Put("a", "second"));

        Assert.True(result.Applied);
        var row = await other.GetAsync("b");
        Assert.Equal(("b", "first", result.ETag, null), (row!.Key, row.Text(), row.ETag, row.Note));
        Assert.Equal(result.ETag, (await other.ScanAsync(Everything, 10)).Rows[1].ETag);
    }

    [Fact]
    public async Task A_wrong_hint_changes_nothing_about_a_put_or_the_conditions_beside_it()
    {
        await table.WriteAsync(Insert("a", "old"), Insert("b"));

        var refused = await table.WriteAsync(Put("a", "lost") with { IsLikelyNew = true }, Insert("b"));
        Assert.Equal((false, "old"), (refused.Applied, (await table.GetAsync("a"))!.Text()));

        var applied = await table.WriteAsync(Insert("c"), Put("a", "new") with { IsLikelyNew = true });
        Assert.Equal((true, "new"), (applied.Applied, (await table.GetAsync("a"))!.Text()));

        await table.WriteAsync(Put("a", "newer") with { IsLikelyNew = false }, Put("d", "made") with { IsLikelyNew = false });
        Assert.Equal(("newer", "made"), ((await table.GetAsync("a"))!.Text(), (await table.GetAsync("d"))!.Text()));
    }

    [Fact]
    public async Task Every_write_gives_a_new_ETag_even_after_a_delete()
    {
        var inserted = await table.WriteAsync(Insert("a"));
        var replaced = await table.WriteAsync(Replace("a", inserted.ETag!));
        var put = await table.WriteAsync(Put("a"));
        var deleted = await table.WriteAsync(RowWrite.Delete("a", put.ETag));
        var again = await table.WriteAsync(Insert("a"));

        Assert.Equal(new WriteResult(true, null), deleted);
        Assert.Equal(4, new[] { inserted.ETag, replaced.ETag, put.ETag, again.ETag }.OfType<string>().Distinct().Count());
    }

    [Theory]
    [InlineData("insert", "taken")]
    [InlineData("replace", "taken")]
    [InlineData("replace", "missing")]
    [InlineData("delete", "taken")]
    [InlineData("delete", "missing")]
    public async Task A_failed_condition_refuses_the_whole_batch(string guard, string key)
    {
        var stale = (await table.WriteAsync(Put("taken"))).ETag!;
        await table.WriteAsync(Put("taken", "old"), Put("changed", "old"), Put("deleted", "old"));
        var before = await table.ContentsAsync();
        var guarded = guard switch
        {
            "insert" => Insert(key),
            "replace" => Replace(key, stale),
            _ => RowWrite.Delete(key, stale),
        };

        var result = await table.WriteAsync(
            Insert("new"), Put("changed"), RowWrite.Delete("deleted"), RowWrite.Delete("absent"), guarded, Put("last"));

        Assert.Equal(WriteResult.Refused, result);
        Assert.Equal(before, await table.ContentsAsync());
    }

    [Fact]
    public async Task Deleting_missing_rows_is_no_fault_and_the_rest_of_the_batch_is_applied()
    {
        var head = await table.WriteAsync(Put("head"), Put("b"), Put("d"));

        var result = await table.WriteAsync(
            [Replace("head", head.ETag!, "next"), .. "abcde".Select(key => RowWrite.Delete($"{key}"))]);

        Assert.Equal(["head=next"], await table.ContentsAsync());
        Assert.Equal(new WriteResult(true, (await table.GetAsync("head"))!.ETag), result);
    }

    [Fact]
    public async Task A_batch_that_starts_with_a_delete_has_no_ETag()
    {
        Assert.Equal(new WriteResult(true, null), await table.WriteAsync(RowWrite.Delete("a")));
        Assert.Equal(new WriteResult(true, null), await table.WriteAsync(RowWrite.Delete("a"), Put("b", "kept")));
        Assert.Equal(["b=kept"], await table.ContentsAsync());
    }

    [Fact]
    public async Task A_note_keeps_the_value_breaks_the_ETag_and_lasts_until_the_next_write()
    {
        var written = await table.WriteAsync(Put("a", "value"));

        Assert.True(await table.AnnotateAsync(Home, "a", "my türn"));

        var noted = await table.GetAsync("a");
        Assert.Equal(("value", "my türn"), (noted!.Text(), noted!.Note));
        Assert.Equal("my türn", (await table.ScanAsync(Everything, 1)).Rows[0].Note);
        Assert.False((await table.WriteAsync(Replace("a", written.ETag!))).Applied);
        Assert.True((await table.WriteAsync(Replace("a", noted.ETag))).Applied);
        Assert.Null((await table.GetAsync("a"))!.Note);
        await table.AnnotateAsync(Home, "a", "again");
        await table.WriteAsync(Put("a"));
        Assert.Null((await table.GetAsync("a"))!.Note);
    }

    [Fact]
    public async Task A_note_does_not_make_a_row()
    {
        await table.WriteAsync(Put("a"));

        Assert.False(await table.AnnotateAsync(Home, "b", "note"));
        Assert.Null(await table.GetAsync("b"));
    }

    [Fact]
    public async Task Partitions_are_apart()
    {
        await table.WriteAsync(Insert("a", "mine"));

        Assert.True((await table.WriteAsync(Home + "2", [Insert("a", "theirs"), Insert("b")])).Applied);
        Assert.Equal(["a=mine"], await table.ContentsAsync());
    }

    [Theory]
    [InlineData("b", "d", 10, "b c", false)]
    [InlineData("b!", "d!", 10, "c d", false)]
    [InlineData("", "z", 2, "a b", true)]
    [InlineData("a", "z", int.MaxValue, "a b c d", false)]
    [InlineData("b", "b", 10, "", false)]
    [InlineData("d", "a", 10, "", false)]
    public async Task A_scan_gives_the_first_rows_of_a_half_open_range(string from, string to, int limit, string keys, bool more)
    {
        await table.WriteAsync(Put("d"), Put("b"), Put("a"), Put("c"));

        var page = await table.ScanAsync(new KeyRange(from, to), limit);

        Assert.Equal((keys, more), (string.Join(' ', page.Keys()), page.HasMore));
    }

    [Fact]
    public async Task A_scan_can_be_longer_than_a_page_of_the_service()
    {
        var keys = await table.FillAsync(TableLimits.PageRows + 20);

        var page = await table.ScanAsync(Everything, TableLimits.PageRows + 10);

        Assert.Equal(keys[..^10], page.Keys());
        Assert.True(page.HasMore);
    }

    [Fact]
    public async Task Every_key_character_works_everywhere_and_sorts_by_ordinal()
    {
        const string partition = TableLimits.KeyAlphabet;
        var keys = TableLimits.KeyAlphabet.Select(character => $"{character}{character}x{character}").ToList();

        await table.WriteAsync(partition, [.. keys.Select(key => Insert(key)).Reverse()]);
        await table.WriteAsync(partition, [.. keys.Select(key => Put(key, key))]);

        Assert.Equal(keys, (await table.ScanAsync(partition, Everything, 100, default)).Keys());
        foreach (var key in keys)
        {
            Assert.True(await table.AnnotateAsync(partition, key, "note"));
            Assert.Equal(key, (await table.GetAsync(partition, key, default))!.Text());
            Assert.Equal([key], (await table.ScanAsync(partition, new KeyRange(key, key + "!"), 100, default)).Keys());
        }

        await table.WriteAsync(partition, [.. keys.Select(key => RowWrite.Delete(key))]);
        Assert.Empty((await table.ScanAsync(partition, Everything, 100, default)).Rows);
    }

    [Theory]
    [InlineData('k')]
    [InlineData('~')]
    public async Task Bounds_can_be_longer_than_the_longest_key(char last)
    {
        var longest = "b" + new string(last, TableLimits.KeyLength - 1);
        await table.WriteAsync(Put("a"), Put(longest), Put("c"));

        Assert.Equal(["c"], (await table.ScanAsync(Everything.After(longest), 10)).Keys());
        Assert.Equal(["a", longest], (await table.ScanAsync(Everything.Through(longest), 10)).Keys());
        Assert.Empty((await table.ScanAsync(new KeyRange(longest + "!", longest + "zz"), 10)).Rows);
    }

    [Theory]
    [InlineData("")]
    [InlineData("007")]
    [InlineData("2024-01-01T00:00:00Z")]
    [InlineData(" \0\t\r\n\u007f\u2028\ufeff\uffff'\"\\%20+<&> é 日本 🙂 ")]
    [InlineData("{\"a\":\"\r\n--changeset_1\r\nDELETE http://x/t(PartitionKey='p',RowKey='a') HTTP/1.1\r\nIf-Match: *\"}")]
    public async Task Any_text_comes_back_as_it_was_written(string text)
    {
        await table.WriteAsync(Insert("a", text), Put("b", text));

        Assert.Equal(text, (await table.GetAsync("a"))!.Text());
        Assert.Equal([$"a={text}", $"b={text}"], await table.ContentsAsync());
    }

    [Theory]
    [InlineData("", "x")]
    [InlineData("", "\"")]
    [InlineData("x", "🙂xxxxxxxxxxx")]
    [InlineData("x", "🙂")]
    public async Task The_largest_value_comes_back_whole_and_a_smaller_one_leaves_nothing_of_it(string start, string unit)
    {
        var count = (TableLimits.ValueBytes - start.Length) / Encoding.UTF8.GetByteCount(unit);
        var text = start + string.Concat(Enumerable.Repeat(unit, count));

        await table.WriteAsync(Put("a", text));
        Assert.Equal(text, (await table.GetAsync("a"))!.Text());

        await table.WriteAsync(Put("a", "small"));
        Assert.Equal("small", (await table.GetAsync("a"))!.Text());
    }

    [Fact]
    public async Task A_batch_at_every_limit_with_the_worst_escaping_is_taken()
    {
        var partition = new string('|', TableLimits.KeyLength);
        var writes = new string('"', TableLimits.BatchBytes)
            .Chunk((TableLimits.BatchBytes / TableLimits.BatchRows) + 1)
            .Select((text, index) => Put($"{index:D2}".PadLeft(TableLimits.KeyLength, '|'), new string(text)))
            .ToList();

        Assert.True((await table.WriteAsync(partition, writes)).Applied);

        var page = await table.ScanAsync(partition, Everything, TableLimits.BatchRows, default);
        Assert.Equal(TableLimits.BatchRows, page.Rows.Count);
        Assert.Equal(TableLimits.BatchBytes, page.Rows.Sum(row => row.Value.Length));
    }

    [Fact]
    public async Task Instances_that_race_on_an_ETag_lose_no_update()
    {
        await table.WriteAsync(Put("count", ""));

        await Task.WhenAll(Enumerable.Range(0, 3).Select(_ => Task.Run(async () =>
        {
            var instance = store.OpenTable();
            for (var wins = 0; wins < 15;)
            {
                var row = (await instance.GetAsync("count"))!;
                var result = await instance.WriteAsync(
                    Replace("count", row.ETag, row.Text() + "x"), Put($"log{row.Value.Length}"));
                wins += result.Applied ? 1 : 0;
            }
        })));

        Assert.Equal(45, (await table.GetAsync("count"))!.Value.Length);
        Assert.Equal(45, (await table.ScanAsync(KeyRange.StartingWith("log"), 100)).Rows.Count);
    }

    [Fact]
    public async Task A_cancelled_read_is_not_taken_for_an_outage()
    {
        var cancelled = new CancellationToken(canceled: true);

        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => table.GetAsync(Home, "a", cancelled).AsTask());
        await Assert.ThrowsAnyAsync<OperationCanceledException>(
            () => table.ScanAsync(Home, Everything, 1, cancelled).AsTask());
    }
}
