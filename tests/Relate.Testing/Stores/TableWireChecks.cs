using System.Text;
using System.Text.Json;
using System.Text.RegularExpressions;
using System.Web;
using Azure.Core;
using Azure.Core.Pipeline;

namespace Relate.Testing;

/// <summary>Holds each request to the documented limits of Table Storage, several of which Azurite does not enforce.</summary>
internal sealed partial class TableWireChecks(AzureRules rules) : HttpPipelineSynchronousPolicy
{
    private const int BatchOperations = 100;
    private const int BatchBytes = 4 * 1024 * 1024;
    private const int EntityBytes = 1024 * 1024;
    private const int OwnProperties = 252;
    private const int PropertyBytes = 64 * 1024;
    private const int KeyLength = 512;
    private const int PageRows = 1000;

    public static byte[] BodyOf(Request request)
    {
        using var body = new MemoryStream();
        request.Content?.WriteTo(body, CancellationToken.None);
        return body.ToArray();
    }

    public override void OnSendingRequest(HttpMessage message)
    {
        var url = message.Request.Uri.ToUri();
        var path = Uri.UnescapeDataString(url.AbsolutePath);
        if (path.EndsWith("$batch", StringComparison.Ordinal))
        {
            CheckBatch(BodyOf(message.Request));
        }
        else if (path.EndsWith("()", StringComparison.Ordinal))
        {
            var query = HttpUtility.ParseQueryString(url.Query);
            rules.Require(PlainRange().IsMatch(query["$filter"] ?? ""), "a filter is not a plain key range in one partition");
            rules.Require(int.TryParse(query["$top"], out var top) && top is > 0 and <= PageRows, "$top is not 1 to 1,000");
        }
        else if (KeysInUrl().IsMatch(path))
        {
            CheckOperation(path, Encoding.UTF8.GetString(BodyOf(message.Request)));
        }
    }

    [GeneratedRegex("^PartitionKey eq '[^']*' and RowKey ge '[^']*' and RowKey lt '[^']*'$")]
    private static partial Regex PlainRange();

    [GeneratedRegex(@"\(PartitionKey='(?<partition>[^']*)',RowKey='(?<key>[^']*)'\)")]
    private static partial Regex KeysInUrl();

    [GeneratedRegex(@"^[A-Z]+ (?<url>\S+) HTTP/1\.1\r\n(?:[^\r]+\r\n)*\r\n(?<entity>\{[^\r]*)?", RegexOptions.Multiline)]
    private static partial Regex Operation();

    [GeneratedRegex("^[A-Za-z_][A-Za-z0-9_]{0,254}$")]
    private static partial Regex PropertyName();

    [GeneratedRegex(@"[/\\#?\p{Cc}]")]
    private static partial Regex ForbiddenInKey();

    private void CheckBatch(byte[] body)
    {
        rules.Require(body.Length <= BatchBytes, $"a batch has {body.Length} bytes");
        var operations = Operation().Matches(Encoding.UTF8.GetString(body));
        rules.Require(operations.Count is > 0 and <= BatchOperations, $"a batch has {operations.Count} operations");
        var rows = operations
            .Select(match => CheckOperation(Uri.UnescapeDataString(match.Groups["url"].Value), match.Groups["entity"].Value))
            .ToList();
        rules.Require(rows.TrueForAll(row => row.Partition == rows[0].Partition), "a batch spans partitions");
        rules.Require(rows.Distinct().Count() == rows.Count, "a batch names an entity twice");
    }

    private (string Partition, string Key) CheckOperation(string url, string json)
    {
        using var document = JsonDocument.Parse(json is "" ? "{}" : json);
        var entity = document.RootElement;
        var (partition, key) = KeysInUrl().Match(url) is { Success: true } keys
            ? (keys.Groups["partition"].Value, keys.Groups["key"].Value)
            : (entity.GetProperty("PartitionKey").GetString()!, entity.GetProperty("RowKey").GetString()!);
        rules.Require(partition.Length <= KeyLength && key.Length <= KeyLength, "a key is too long");
        rules.Require(!ForbiddenInKey().IsMatch(partition + key), "a key has a forbidden character");

        var properties = entity.EnumerateObject()
            .Where(property => property.Name is not ("PartitionKey" or "RowKey" or "Timestamp"))
            .Where(property => !property.Name.Contains("odata.", StringComparison.Ordinal))
            .ToList();
        rules.Require(properties.Count <= OwnProperties, $"an entity has {properties.Count} properties");
        var bytes = 4 + (2 * (partition.Length + key.Length)) + properties.Sum(property => CheckedSize(entity, property));
        rules.Require(bytes <= EntityBytes, $"an entity has {bytes} bytes");
        return (partition, key);
    }

    /// <summary>Azure counts names and strings at two bytes a character.</summary>
    private int CheckedSize(JsonElement entity, JsonProperty property)
    {
        var isBinary = entity.TryGetProperty($"{property.Name}@odata.type", out var type) && type.ValueEquals("Edm.Binary");
        var bytes = isBinary ? property.Value.GetBytesFromBase64().Length : 2 * property.Value.ToString().Length;
        rules.Require(PropertyName().IsMatch(property.Name), $"'{property.Name}' cannot name a property");
        rules.Require(bytes <= PropertyBytes, $"a property has {bytes} bytes");
        return 8 + (2 * property.Name.Length) + 4 + bytes;
    }
}
