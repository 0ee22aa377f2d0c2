namespace Relate.Tests.Sdk;

public sealed class AttachedTests : SdkTest
{
    [Fact]
    public async Task A_relationship_is_checked_updated_and_deleted()
    {
        var (ada, grace) = (await PersonAsync("ada"), await PersonAsync("grace"));
        var edges = Db.Relationships;
        var untyped = await Db.Set("person").GetAsync(ada.Id);
        var edge = await edges.CreateAsync(untyped, "referred", grace, new { By = "mail", Year = 1 });

        var updated = await edges.UpdateAsync(edge.Id, new { Year = 2 });

        Assert.Equal((RecordRef.To<Person>(ada.Id), "referred", (RecordRef)grace), (updated.From, updated.Type, updated.To));
        Assert.Equal("""{"by":"mail","year":2}""", updated.Attributes.GetRawText());
        await Assert.ThrowsAsync<RecordValidationException>(() => edges.CreateAsync(ada, "knows", grace));
        await Assert.ThrowsAsync<RecordValidationException>(() => edges.CreateAsync(ada, "referred", grace, attributes: 3));
        await Assert.ThrowsAsync<RefNotFoundException>(() => edges.CreateAsync(ada, "referred", RecordRef.To<Person>("nobody")));

        await edges.DeleteAsync(edge.Id);

        Assert.Empty((await edges.PageAsync(ada)).Items);
        await Assert.ThrowsAsync<RelationshipNotFoundException>(() => edges.DeleteAsync(edge.Id));
    }

    [Fact]
    public async Task Activities_are_paged_latest_first()
    {
        var ada = await PersonAsync("ada");
        var start = new DateTimeOffset(2024, 1, 1, 0, 0, 0, TimeSpan.Zero);
        foreach (var day in new[] { 2, 0, 3, 1 })
        {
            await Db.Activities.TrackAsync(ada, $"day{day}", occurredAt: start.AddDays(day));
        }

        var first = await Db.Activities.PageAsync(ada, before: start.AddDays(3), limit: 2);
        var second = await Db.Activities.PageAsync(ada, before: start.AddDays(3), cursor: first.NextCursor);

        Assert.Equal(["day2", "day1", "day0"], first.Items.Concat(second.Items).Select(activity => activity.Type));
        Assert.Equal((start, (RecordRef)ada), (second.Items[0].OccurredAt, second.Items[0].Record));
    }

    [Fact]
    public async Task A_static_list_is_filtered_sorted_and_totalled_like_any_query()
    {
        var (one, two, four, _) = (await ItemAsync(1), await ItemAsync(2), await ItemAsync(4), await ItemAsync(8));
        var list = await Db.Lists.CreateStaticAsync("Shelf", Db.Set<Item>());
        await Db.Lists.AddAsync(list.Id, [four.Id, one.Id, two.Id]);
        await Db.Lists.RemoveAsync(list.Id, [two.Id]);
        var shelf = Db.Set<Item>().InList(list.Id);

        Assert.Equal([one, four], (await shelf.ToListAsync()).OrderBy(x => x.Stock));
        Assert.Equal([four, one], await shelf.OrderByDescending(x => x.Stock).ToListAsync());
        Assert.Equal(1, await shelf.Where(x => x.Stock > 1).CountAsync());
        Assert.Equal(5, await shelf.SumAsync(x => x.Stock));
        await Assert.ThrowsAsync<OperationNotSupportedException>(() => Db.Set<Person>().InList(list.Id).CountAsync());
    }

    [Fact]
    public async Task A_dynamic_list_saves_a_lambda_as_its_filter()
    {
        var (few, many) = (await ItemAsync(1), await ItemAsync(9));
        var items = Db.Set<Item>();
        var list = await Db.Lists.CreateDynamicAsync("Low", items.Where(x => x.Stock < 5));

        Assert.Equal("""{"stock":{"lt":5}}""", list.Filter!.Value.GetRawText());
        Assert.Equal([few], await items.InList(list.Id).ToListAsync());

        await Db.Lists.SetFilterAsync(list.Id, items.Where(x => x.Stock > 5).Where(x => x.Name == "Lamp"));
        await Db.Lists.RenameAsync(list.Id, "High");

        Assert.Equal([many], await items.InList(list.Id).ToListAsync());
        Assert.Equal("High", Assert.Single((await Db.Lists.PageAsync("item")).Items).Name);
        await Assert.ThrowsAsync<OperationNotSupportedException>(() => Db.Lists.SetFilterAsync(list.Id, Db.Set<Person>()));
        await Assert.ThrowsAsync<ArgumentException>(() => Db.Lists.SetFilterAsync(list.Id, items.OrderBy(x => x.Stock)));

        await Db.Lists.DeleteAsync(list.Id);

        await Assert.ThrowsAsync<ListNotFoundException>(() => Db.Lists.GetAsync(list.Id));
    }
}
