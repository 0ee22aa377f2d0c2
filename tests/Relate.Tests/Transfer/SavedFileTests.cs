using System.Text;
using Relate.Transfer;

namespace Relate.Tests.Transfer;

/// <summary>Files as people save them give the same records as clean ones, or a refusal that says what to do.</summary>
public sealed class SavedFileTests : IAsyncLifetime
{
    private const string Clean =
        "name,zip,price,soldOn,inStock\nCafé “Zoë”,01234,1234.5,2024-01-31,true\nTea,00501,3,2024-03-04,false\n";

    private static readonly string[] Expected =
        ["Café “Zoë”|01234|1234.5|2024-01-31T00:00:00.000Z|true", "Tea|00501|3|2024-03-04T00:00:00.000Z|false"];

    private TestApp app = null!;

    public static TheoryData<string> Layouts =>
    [
        Clean,
        Clean.Replace("\n", "\r\n"),
        Clean.Replace('\n', '\r'),
        Clean.TrimEnd(),
        $"```csv\n{Clean}```\n",
        Clean.Replace(',', ';'),
        Clean.Replace(',', '\t'),
        Clean.Replace(',', '|'),
        "sep=~\r\n" + Clean.Replace(',', '~'),
        Clean.Replace(",", " , "),
        Clean.Replace("\n", ",\n"),
        Clean.Replace("\n", "\n\n  \n,,,,\n"),
        "# Exported; by \"us\"\nStock list,,,,\n\n" + Clean,
        Clean.Replace("name,zip,price,soldOn,inStock", "NAME , Zip,Price,Sold On,in_stock"),
        Clean.Replace("\nTea", "\nname,zip,price,soldOn,inStock\nTea"),
        "name;zip;price;soldOn;inStock\nCafé “Zoë”;01234;1.234,5;31.01.2024;WAHR\nTea;00501;3,00;04.03.2024;FALSCH",
        "name, zip, price, soldOn, inStock\nCafé “Zoë”, \"01234\", \"$1,234.50\", 1/31/2024, Yes\nTea, 00501, $3, 3/4/2024, No",
        "inStock\tsoldOn\tprice\tzip\tname\ny\t31/01/2024\t1 234,5\t01234\tCafé “Zoë”\nn\t04/03/2024\t3\t00501\tTea",
        """
        [{"name": "Café “Zoë”", "zip": "01234", "price": "1234.5", "soldOn": 1706659200000, "inStock": true},
         {"Name": "Tea", "zip": "00501", "price": 3e0, "sold_on": "4 March 2024", "inStock": "no"}]
        """,
        """
        {"name": "Café “Zoë”", "zip": "01234", "price": 1234.5, "soldOn": "2024-01-31", "inStock": true}

        {"name": "Tea", "zip": "00501", "price": 3, "soldOn": "2024-03-04T05:30+05:30", "inStock": false}
        """,
    ];

    public async ValueTask InitializeAsync() => app = await TestApp.StartAsync(Files.Schema);

    public ValueTask DisposeAsync() => app.DisposeAsync();

    [Theory]
    [MemberData(nameof(Layouts))]
    public async Task Every_layout_gives_the_same_records(string file)
    {
        await app.ImportAsync("item", file);

        Assert.Equal(Expected, await ItemsAsync());
    }

    [Theory]
    [InlineData("utf-8", true)]
    [InlineData("utf-16le", true)]
    [InlineData("utf-16be", true)]
    [InlineData("utf-16le", false)]
    [InlineData("utf-32", true)]
    [InlineData("windows-1252", false)]
    public async Task Every_encoding_gives_the_same_records(string name, bool isMarked)
    {
        await app.ImportAsync("item", Encode(Clean, name, isMarked));
        await app.ImportAsync("company", Encode("""[{"name": "Café"}]""", name, isMarked));

        Assert.Equal(Expected, await ItemsAsync());
        Assert.Equal(["Café"], await app.ListAsync("company", "name"));
    }

    [Theory]
    [InlineData("windows-1250", "Łódź")]
    [InlineData("windows-1251", "Москва")]
    [InlineData("macintosh", "Orléans")]
    [InlineData("macintosh", "Málaga")]
    [InlineData("ibm850", "Orléans")]
    [InlineData("ibm850", "Genève")]
    [InlineData("ibm850", "Köln")]
    [InlineData("shift_jis", "東京都")]
    public async Task Another_code_page_is_refused_until_it_is_named(string name, string city)
    {
        var file = Encode($"name\nLondon\n{city}\n", name, isMarked: false);

        Assert.Matches("(?i)line 3.*encoding=", (await app.RefusalAsync("item", file)).Message);
        await app.ImportAsync("item", file, new() { Encoding = name });
        Assert.Equal(["London", city], await app.ListAsync("item", "name"));
    }

    [Fact]
    public async Task A_stray_byte_in_UTF8_is_refused_by_its_line()
    {
        var refusal = await app.RefusalAsync("item", [.. "name\nCafé\nZo"u8, 0xEB, .. "\n"u8]);

        Assert.StartsWith("Line 3 is not valid utf-8", refusal.Message);
    }

    [Theory]
    [InlineData("name,Sold on\nTea,03/04/2024\nPot,05/05/2024", "column Sold on", "dateOrder=dmy|mdy (")]
    [InlineData("name,soldOn\nTea,13/04/2024\nPot,04/13/2024", "column soldOn", "dateOrder=")]
    [InlineData("name,soldOn\nTea,13/04/45", "row 2, column soldOn", "twoDigitYearMax=")]
    [InlineData("name,soldOn\nTea,45322", "row 2, column soldOn", "Format the column as dates")]
    [InlineData("name;price\nTea;1.234\nPot;7", "column price", "decimalMark=")]
    [InlineData("name,price\nTea,\"1,234\"", "column price", "decimalMark=")]
    [InlineData("name;price\nTea;1.5\nPot;2,5", "column price", "decimalMark=")]
    [InlineData("name,price\nTea,1.234\nPot,56.000\nCup,7", "column price", "decimalMark=")]
    [InlineData("price\n1.234 €", "column price", "decimalMark=")]
    [InlineData("name,soldOn\nTea,24-01-31", "column soldOn", "twoDigitYearMax=")]
    [InlineData("<?xml version=\"1.0\"?>\n<office:document/>", "file", "save it as xlsx or CSV")]
    [InlineData("<!DOCTYPE html>\n<table><tr><td>\nname\n</td></tr></table>", "file", "save it as xlsx or CSV")]
    [InlineData("[{\"price\": \"IDR 15.000\"}]", "column price", "decimalMark=")]
    [InlineData("price,_rev\n1.234 kr,1", "column price", "decimalMark=")]
    [InlineData("rank,name,price\n1,Tea,1\n#N/A,Total,1", "row 3", "row of totals")]
    [InlineData("name,price,rank\nTea,1,1\nTotal,1,\n,,#N/A", "row 3", "row of totals")]
    [InlineData("name,rank\nTea,1\n#N/A,#N/A", "row 3, column name", "holds the error #N/A")]
    [InlineData("name\n#N/A", "row 2, column name", "write '#N/A")]
    [InlineData("<table> of wares\nname\nTea", "file", "format=csv")]
    [InlineData("name,pricee\nTea,1", "column pricee", "column=pricee:price")]
    [InlineData("name,Name\nTea,Pot", "column Name", "already given")]
    [InlineData("name,price\nTea,1\nPot,2\nTotal,3", "row 4", "row of totals")]
    [InlineData("name,price\nTea,1,5", "row 2", "beyond the last column")]
    [InlineData("name,price\nTea,1\n\"Pot,2\nCup,3\n", "row 3", "does not close")]
    [InlineData("Tea,1\nPot,2", "file", "No header row")]
    [InlineData(" \n", "file", "empty")]
    [InlineData("[{\"name\": \"Tea\"},\n{\"name\": ", "file", "Line 2 is not valid JSON")]
    [InlineData("{\"name\": \"Tea\"}\n\n{\"name\": \n", "row 3", "not valid JSON")]
    [InlineData("[{\"name\": \"Tea\"}, 5]", "row 2", "must be a JSON object")]
    [InlineData("{\"records\": [{\"name\": \"Tea\"}]}", "row 1", "None of its columns")]
    public async Task What_cannot_be_read_with_certainty_is_refused_with_its_place_and_remedy(
        string file, string path, string remedy)
    {
        var issue = Assert.Single((await app.RefusalAsync("item", file)).Issues);

        Assert.Equal(path, issue.Path);
        Assert.Contains(remedy, issue.Message);
    }

    [Theory]
    [InlineData("31/01/2024")]
    [InlineData("01/02/0003")]
    public async Task A_year_of_four_digits_is_never_read_as_a_day(string date)
    {
        var options = new ImportOptions { DateOrder = DateOrder.Ymd, TwoDigitYearMax = 2049 };

        await Assert.ThrowsAsync<RecordValidationException>(() => app.ImportAsync("item", $"soldOn\n{date}", options));
    }

    [Theory]
    [InlineData("s = 'red;' + x", "", "s = 'red;' + x")]
    [InlineData("Flags:\n'-v' or\n'-q'", "", "Flags:\n'-v' or\n'-q'")]
    [InlineData("Ada's list\n'- tea\n'- pot", "", "Ada's list\n- tea\n- pot")]
    [InlineData("'Tea'\n'- pot", "1", "'Tea'\n- pot")]
    public async Task Only_an_exported_row_loses_an_apostrophe_that_could_be_a_quote(string cell, string revision, string name)
    {
        await app.ImportAsync("item", $"name,_rev\n\"{cell}\",{revision}");

        Assert.Equal([name], await app.ListAsync("item", "name"));
    }

    [Fact]
    public async Task Errors_in_a_title_or_a_column_that_is_left_out_make_no_record()
    {
        await app.ImportAsync("item", "#NAME?\nname,rank,#NAME?\nTea,#N/A,1\n,#N/A,#REF!\n,,,#N/A");

        Assert.Equal(["Tea"], await app.ListAsync("item", "name"));
    }

    [Fact]
    public async Task A_column_that_is_headed_by_an_error_can_be_given_an_attribute()
    {
        await app.ImportAsync("item", "name,#REF!\nTea,5", ImportOption.Column.Apply(new(), "#REF!:price"));

        Assert.Equal(["Tea|5"], await app.ListAsync("item", "name", "price"));
    }

    [Fact]
    public async Task Options_settle_what_is_ambiguous()
    {
        var options = new ImportOptions
        {
            DateOrder = DateOrder.Mdy,
            DecimalMark = DecimalMark.Comma,
            TwoDigitYearMax = 2030,
            Columns = new Dictionary<string, string> { ["Article"] = "name", ["zip"] = "" },
        };

        var result = await app.ImportAsync("item", "article;zip;price;soldOn\nTea;1;1.234;03/04/45", options);

        Assert.Empty(result.IgnoredColumns);
        Assert.Equal(["Tea|null|1234|1945-03-04T00:00:00.000Z|null"], await ItemsAsync());
    }

    [Theory]
    [InlineData("#N/A")]
    [InlineData("#DIV/0!")]
    [InlineData("#NAME?")]
    [InlineData("Err:502")]
    [InlineData("Fehler:522")]
    [InlineData("#WERT!")]
    [InlineData("#RÉF\u00A0!")]
    [InlineData("#¿NOMBRE?")]
    public async Task A_failed_formula_in_CSV_is_text_only_after_an_apostrophe(string error)
    {
        var refusal = await app.RefusalAsync("item", $"name,zip,remarks\n#WOW!,{error},{error}");
        await app.ImportAsync("item", $"name,zip,remarks\n#WOW!,'{error},{error}");

        Assert.Equal(["row 2, column zip"], refusal.Paths());
        Assert.Equal([$"#WOW!|{error}"], await app.ListAsync("item", "name", "zip"));
    }

    [Theory]
    [InlineData("price,_rev\n1.234,1", "1.234")]
    [InlineData("price,weight\n1.234,0.5", "1.234")]
    [InlineData("price,weight\n1.234,\"0,5\"", "1234")]
    public async Task Between_commas_an_export_or_another_number_shows_what_a_point_means(string file, string price)
    {
        await app.ImportAsync("item", file);

        Assert.Equal([price], await app.ListAsync("item", "price"));
    }

    [Theory]
    [InlineData("24-01-31", "ymd", "2024-01-31T00:00:00.000Z")]
    [InlineData("24/3/4 13:45", "ymd", "2024-03-04T13:45:00.000Z")]
    [InlineData("99.01.31.", "ymd", "1999-01-31T00:00:00.000Z")]
    [InlineData("31.01.24", "dmy", "2024-01-31T00:00:00.000Z")]
    public async Task A_short_year_that_could_come_first_needs_the_order_named(string date, string order, string expected)
    {
        var (file, options) = ($"soldOn\n{date}", new ImportOptions { TwoDigitYearMax = 2049 });

        var refusal = await Assert.ThrowsAsync<RecordValidationException>(() => app.ImportAsync("item", file, options));
        await app.ImportAsync("item", file, ImportOption.DateOrder.Apply(options, order));

        Assert.Contains("dateOrder=dmy|mdy|ymd", refusal.Message);
        Assert.Equal([expected], await app.ListAsync("item", "soldOn"));
    }

    [Theory]
    [InlineData("13/04/24\n13/04/45")]
    [InlineData("13/04/24\n01/02/2024")]
    [InlineData("4/13/24")]
    public async Task One_date_that_cannot_start_with_its_year_settles_that_for_its_column(string dates)
    {
        await app.ImportAsync("item", $"soldOn\n{dates}", new() { TwoDigitYearMax = 2049 });

        Assert.Equal("2024-04-13T00:00:00.000Z", (await app.ListAsync("item", "soldOn"))[0]);
    }

    [Fact]
    public async Task One_late_cell_settles_its_column_and_one_column_the_decimal_mark_of_the_rest()
    {
        var rows = string.Concat(Enumerable.Repeat("03/04/2024;1.234;1\n", 300));

        await app.ImportAsync("item", $"soldOn;price;weight\n{rows}03/14/2024;1;0,5");

        Assert.Equal("2024-03-04T00:00:00.000Z|1234", (await app.ListAsync("item", "soldOn", "price"))[0]);
    }

    [Fact]
    public async Task Text_keeps_its_quotes_breaks_and_quoted_spaces_and_an_option_may_be_spelled_loosely()
    {
        await app.ImportAsync("item", "name,size\n5\" nails,Extra Large\n\" two\r\nlines \"\"here\"\" \",SMALL\n'tis,\n#1,");

        Assert.Equal(
            ["5\" nails|extra_large", " two\r\nlines \"here\" |small", "'tis|null", "#1|null"],
            await app.ListAsync("item", "name", "size"));
    }

    [Fact]
    public async Task In_a_file_of_one_column_a_comma_belongs_to_the_value()
    {
        await app.ImportAsync("item", "name\nSmith, John\n\"Doe, Jane\"");

        Assert.Equal(["Smith, John", "Doe, Jane"], await app.ListAsync("item", "name"));
    }

    [Fact]
    public async Task Columns_that_match_nothing_are_left_out_and_named()
    {
        var result = await app.ImportAsync("item", ",name,Remarks,createdAt\n0,Tea,checked,2020-01-01");

        Assert.Equal(["createdAt", "Remarks", "(unnamed 1)"], result.IgnoredColumns.OrderDescending(StringComparer.Ordinal));
        Assert.Equal(["Tea"], await app.ListAsync("item", "name"));
    }

    [Theory]
    [InlineData("name\n\"")]
    [InlineData("[{\"name\": \"")]
    public async Task A_row_that_never_ends_is_refused_before_it_is_held_whole(string start)
    {
        var error = await Assert.ThrowsAsync<LimitExceededException>(
            () => app.ImportAsync("item", start + new string('x', 9_000_000)));

        Assert.Equal(nameof(RelateLimits.MaxRecordBytes), error.Limit);
    }

    private static byte[] Encode(string text, string name, bool isMarked)
    {
        var encoding = CodePagesEncodingProvider.Instance.GetEncoding(name) ?? Encoding.GetEncoding(name);
        return [.. isMarked ? encoding.GetPreamble() : [], .. encoding.GetBytes(text)];
    }

    private Task<List<string>> ItemsAsync() => app.ListAsync("item", "name", "zip", "price", "soldOn", "inStock");
}
