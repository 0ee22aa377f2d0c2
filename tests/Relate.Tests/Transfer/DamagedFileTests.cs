using System.IO.Compression;
using System.Text;
using CsCheck;
using Relate.Transfer;
using static Relate.Tests.Transfer.Workbook;

namespace Relate.Tests.Transfer;

public sealed class DamagedFileTests
{
    private const int TriesForAFormat = 150;

    private static readonly byte[] Marks = [.. "\"',;\t\r\n{}[]<>/\\:=-.09eE \0"u8, 0xA0, 0xC3, 0xFF];

    [Theory]
    [InlineData(TransferFormat.Csv)]
    [InlineData(TransferFormat.Json)]
    [InlineData(TransferFormat.Ndjson)]
    [InlineData(TransferFormat.Rljson)]
    [InlineData(TransferFormat.Xlsx)]
    public async Task A_file_with_random_damage_is_read_or_refused_and_never_crashes_the_import(TransferFormat format)
    {
        await using var app = await TestApp.StartAsync(Files.Schema);
        await app.ImportAsync("item", "name,price,soldOn,inStock,details\nZoë,1.5,2024-01-31,yes,\"{\"\"a\"\":[1]}\"\nPot,-2");
        var sound = format == TransferFormat.Xlsx
            ? Of(false, ("Data", [[Text("name"), Text("price"), Text("soldOn")], [RichText, Number("1.5"), Formatted("45322")]]))
            : await app.ExportAsync("item", format);
        var (tries, refused) = (0, 0);

        await Gen.Int.CheckAsync(TriesForAFormat, async seed =>
        {
            var random = new Random(seed);
            var file = ++tries % 2 == 0 && format == TransferFormat.Xlsx ? DamagePart(sound, random) : Damage(sound, random);
            var error = await Record.ExceptionAsync(() => app.ImportAsync("item", file, new() { DryRun = true }));

            Assert.True(error is null or RecordValidationException, $"{error}\n{Encoding.UTF8.GetString(file)}");
            refused += error is null ? 0 : 1;
        });

        Assert.InRange(refused, tries / 4, tries);
    }

    private static byte[] Damage(byte[] sound, Random random)
    {
        var (at, mark) = (random.Next(sound.Length), Marks[random.Next(Marks.Length)]);
        return random.Next(5) switch
        {
            0 => sound[..at],
            1 => [.. sound[..at], mark, .. sound[at..]],
            2 => [.. sound[..at], .. sound[Math.Min(sound.Length, at + random.Next(1, 20))..]],
            _ => [.. sound[..at], mark, .. sound[(at + 1)..]],
        };
    }

    private static byte[] DamagePart(byte[] workbook, Random random)
    {
        using var file = new MemoryStream();
        file.Write(workbook);
        using (var zip = new ZipArchive(file, ZipArchiveMode.Update))
        {
            using var part = zip.Entries[random.Next(zip.Entries.Count)].Open();
            var xml = new byte[part.Length];
            part.ReadExactly(xml);
            part.SetLength(0);
            part.Write(Damage(xml, random));
        }

        return file.ToArray();
    }
}
