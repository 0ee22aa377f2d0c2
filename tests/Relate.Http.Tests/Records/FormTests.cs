using System.Net.Http.Headers;
using System.Text;

namespace Relate.Http.Tests.Records;

public sealed class FormTests
{
    private const string UrlEncoded = "application/x-www-form-urlencoded";

    private const string Schema = """
        {"objects": {
          "item": {"uniqueBy": "code", "attributes": {
            "code": "text", "name": "text", "price": {"type": "number", "default": 7}, "sold": "boolean", "at": "date",
            "data": "json", "photo": "blob"}},
          "book": {"extends": "item", "attributes": {"pages": "number"}}}}
        """;

    [Theory]
    [InlineData("name=Cr%C3%A8me+br%C3%BBl%C3%A9e", "name", "\"Crème brûlée\"")]
    [InlineData("name=42", "name", "\"42\"")]
    [InlineData("price=1.50", "price", "1.5")]
    [InlineData("price=&name=", "price", "7")]
    [InlineData("sold=on", "sold", "true")]
    [InlineData("sold=false&sold=on", "sold", "true")]
    [InlineData("sold=0", "sold", "false")]
    [InlineData("at=2024-03-10T10%3A30", "at", "\"2024-03-10T10:30:00.000Z\"")]
    [InlineData("data=%5B1%5D", "data", "[1]")]
    [InlineData("pages=12&_object=book", "pages", "12")]
    [InlineData(""" {"name": "a+b&c=d"}""", "name", "\"a+b&c=d\"")]
    public async Task A_field_is_read_by_its_attributes_type(string form, string attribute, string json)
    {
        await using var api = await TestApi.StartAsync(Schema);

        var reply = await api.SendContentAsync("POST /items", Body(form));

        Assert.Equal(json, reply.Json.GetProperty(attribute).GetRawText());
    }

    [Fact]
    public async Task A_form_that_is_sent_again_after_its_caller_lost_access_is_told_that_it_was_saved()
    {
        await using var api = await TestApi.StartAsync(Schema, new() { Open = false });
        var admin = await api.WithKeyAsync("admin");
        await admin.MustAsync("PUT /admin/roles/clerk", """{"permissions": ["item.*"]}""");
        var clerk = await api.WithKeyAsync("clerk");
        Assert.Equal(201, (await SendAsync("one")).Status);

        await admin.MustAsync("PUT /admin/roles/clerk", """{"permissions": ["item.read"]}""");

        Assert.Equal((204, 403), ((await SendAsync("one")).Status, (await SendAsync("two")).Status));

        Task<ApiReply> SendAsync(string key) => clerk.With("Idempotency-Key", key).SendContentAsync(
            "POST /items", new MultipartFormDataContent("part") { { new ByteArrayContent([1]), "photo", "a.png" } });
    }

    [Theory]
    [InlineData("price=cheap", UrlEncoded, "400 VALIDATION_ERROR price")]
    [InlineData("colour=", UrlEncoded, "400 VALIDATION_ERROR colour")]
    [InlineData("name=a&name=b", UrlEncoded, "400 VALIDATION_ERROR name")]
    [InlineData("data=%7B", UrlEncoded, "400 VALIDATION_ERROR data")]
    [InlineData("data=1,%22name%22:2", UrlEncoded, "400 VALIDATION_ERROR data")]
    [InlineData("data=+", UrlEncoded, "400 VALIDATION_ERROR data")]
    [InlineData("name=Cr%E8me", UrlEncoded, "400 VALIDATION_ERROR")]
    [InlineData("name=a", "multipart/form-data", "400 VALIDATION_ERROR")]
    [InlineData("--b\r\n\r\na\r\n--b--\r\n", "multipart/form-data; boundary=b", "400 VALIDATION_ERROR")]
    [InlineData(
        "--b\r\nContent-Disposition: form-data; name=name\r\n\r\ncut",
        "multipart/form-data; boundary=b",
        "400 VALIDATION_ERROR")]
    public async Task A_faulty_form_is_refused_and_writes_nothing(string form, string type, string outcome)
    {
        await using var api = await TestApi.StartAsync(Schema);

        Assert.Equal(outcome, (await api.SendContentAsync("POST /items", Body(form, type))).Outcome);
        Assert.Equal("0", (await api.MustAsync("GET /items/count"))["count"]);
    }

    [Fact]
    public async Task In_a_change_an_empty_field_clears_and_the_revision_guards()
    {
        await using var api = await TestApi.StartAsync(Schema);
        await api.SendContentAsync("PUT /items", Body("id=a&code=a&name=Old&sold=on"));

        var changed = await api.SendContentAsync("PATCH /items/a", Body("name=&_rev=1"));

        Assert.Equal((null, "true"), (changed["name"], changed["sold"]));
        Assert.Equal(412, (await api.SendContentAsync("PATCH /items/a", Body("name=Late&_rev=1"))).Status);
        Assert.Equal(200, (await api.SendContentAsync("PATCH /items/a", Body("""{"_rev":2}""", "multipart/form-data"))).Status);
    }

    [Theory]
    [InlineData(StoreKind.Embedded)]
    [InlineData(StoreKind.Tables)]
    public async Task A_file_fills_a_blob_and_a_retry_under_another_boundary_is_the_same_request(StoreKind kind)
    {
        await using var api = await TestApi.StartAsync(Schema, new TestApiOptions { Kind = kind });
        var keyed = api.With("Idempotency-Key", "one");

        var created = await keyed.SendContentAsync("POST /items", WithFile("photo", "3"));
        var retried = await keyed.SendContentAsync("POST /items", WithFile("photo", "3"));
        var noFileChosen = await api.SendContentAsync($"PATCH /items/{created["id"]}", Body(
            "--b\r\nContent-Disposition: form-data; name=\"photo\"; filename=\"\"\r\n\r\n\r\n--b--\r\n",
            "multipart/form-data; boundary=b"));
        var photo = await api.MustAsync($"GET /blobs/{created["photo"]}");

        Assert.Equal(("3", "picture", "image/png"), (created["price"], photo.Text, photo.Headers["Content-Type"]));
        Assert.Equal(created.Text, retried.Text);
        Assert.Equal(created["photo"], noFileChosen["photo"]);
    }

    [Fact]
    public async Task A_form_with_a_mistyped_field_or_a_misplaced_file_stores_no_file()
    {
        await using var api = await TestApi.StartAsync(Schema);
        var hash = Convert.ToHexStringLower(System.Security.Cryptography.SHA256.HashData("picture"u8));

        Assert.Equal("400 VALIDATION_ERROR price", (await api.SendContentAsync("POST /items", WithFile("photo", "x"))).Outcome);
        Assert.Equal("400 VALIDATION_ERROR name", (await api.SendContentAsync("POST /items", WithFile("name", "3"))).Outcome);
        Assert.Equal(404, (await api.SendAsync($"GET /blobs/{hash}")).Status);
    }

    [Theory]
    [InlineData("MaxRequestBytes")]
    [InlineData("MaxUploadBytes")]
    public async Task A_form_is_held_to_the_limits(string limit)
    {
        var options = new TestApiOptions { Settings = { [$"Relate:Limits:{limit}"] = "2000" } };
        await using var api = await TestApi.StartAsync(Schema, options);

        var reply = await api.SendContentAsync("POST /items", WithFile("photo", new string('1', 3000)));

        Assert.Equal(413, reply.Status);
        Assert.Contains(limit, reply.Text);
    }

    [Fact]
    public async Task Large_forms_give_back_all_the_memory_that_they_borrow()
    {
        var options = new TestApiOptions
        {
            Settings = { ["Relate:Limits:MaxWorkingBytes"] = "8388608", ["Relate:Limits:MaxRecordBytes"] = "400000" },
        };
        await using var api = await TestApi.StartAsync(Schema, options);
        var name = new string('n', 300_000);

        for (var round = 0; round < 4; round++)
        {
            var parts = WithFile("photo", "3");
            parts.Add(new StringContent(name), "name");
            Assert.Equal(name, (await api.SendContentAsync("POST /items", Body($"name={name}")))["name"]);
            Assert.Equal(name, (await api.SendContentAsync("POST /items", parts))["name"]);
        }
    }

    [Fact]
    public async Task A_stranger_learns_nothing_from_a_faulty_form()
    {
        await using var api = await TestApi.StartAsync(Schema, new TestApiOptions { Open = false });

        Assert.Equal(401, (await api.SendContentAsync("POST /items", WithFile("name", "3"))).Status);
        Assert.Equal(401, (await api.SendContentAsync("POST /items", Body("data=%7B"))).Status);
    }

    private static ByteArrayContent Body(string text, string type = UrlEncoded) =>
        new(Encoding.UTF8.GetBytes(text)) { Headers = { ContentType = MediaTypeHeaderValue.Parse(type) } };

    private static MultipartFormDataContent WithFile(string name, string price) =>
        new() { { Body("picture", "image/png"), name, "photo.png" }, { new StringContent(price), "price" } };
}
