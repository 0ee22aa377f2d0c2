using System.Text.Json;

namespace Relate.Benchmarks;

/// <summary>The data and the requests that every scenario uses. Each person owns 100 deals.</summary>
internal static class Crm
{
    public const string Schema = """
        {"objects": {
           "person": {"plural": "people", "attributes": {"name": "text"}},
           "deal": {"attributes": {"title": "text", "value": "number", "owner": {"type": "ref", "object": "person"}}}},
         "access": {"roles": {"member": ["deal.*", "person.read"]}}}
        """;

    public const int DealsOfAPerson = 100;
    public const int PageSize = 50;

    /// <summary>In this order, so that the reads meet the data as it was loaded.</summary>
    public static IReadOnlyList<(string Name, Func<int, Call> Next)> Workloads { get; } =
        [("get", Get), ("page", Page), ("aggregate", Aggregate), ("create", Create), ("mixed", Mixed)];

    /// <summary>Spreads neighbours over the key space, as ids that clients choose are.</summary>
    public static string DealId(int number) => $"d{(uint)number * 2_654_435_761:x8}";

    public static Deal DealOf(int number) => new($"Deal {number}", number, $"p{number / DealsOfAPerson}");

    public static Call Get(int deals) => new($"/deals/{DealId(Random.Shared.Next(deals))}");

    public static Call Page(int deals) => new($"/people/{AnyPerson(deals)}/deals?limit={PageSize}");

    public static Call Create(int deals) => new("/deals", $$"""{"title":"New","value":1,"owner":"{{AnyPerson(deals)}}"}""");

    /// <summary>Adds the deals numbered from <paramref name="first"/> up to <paramref name="end"/>, and their owners.</summary>
    public static async Task LoadAsync(ApiClient api, int first, int end)
    {
        foreach (var numbers in Enumerable.Range(first, end - first).Chunk(5 * DealsOfAPerson))
        {
            var people = numbers.Select(number => DealOf(number).Owner).Distinct()
                .Select(id => Operation("person", id, new { name = id }));
            var deals = numbers.Select(number => Operation("deal", DealId(number), DealOf(number)));
            await api.MustAsync(
                "POST /batch", JsonSerializer.Serialize(new { operations = people.Concat(deals) }, JsonSerializerOptions.Web));
        }

        static object Operation(string @object, string id, object attributes) => new { op = "create", @object, id, attributes };
    }

    private static Call Aggregate(int deals) => new($"/deals/aggregate?owner={AnyPerson(deals)}&$sum=value");

    private static Call Mixed(int deals) =>
        Random.Shared.Next(10) switch { 0 => Create(deals), < 4 => Page(deals), _ => Get(deals) };

    private static string AnyPerson(int deals) => $"p{Random.Shared.Next(deals / DealsOfAPerson)}";
}

internal sealed record Deal(string Title, decimal Value, string Owner);
