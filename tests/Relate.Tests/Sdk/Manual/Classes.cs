namespace Relate.Tests.Sdk;

#region classes
public enum Tier { Trial, Regular, Vip }

public enum Stage { Lead, Proposal, ClosedWon, ClosedLost }

[RelateObject(Plural = "people")]
public sealed record Person : RelateRecord
{
    [Email, UniqueBy]
    public required string Email { get; init; }
    public string? Name { get; init; }
    public Tier? Tier { get; init; }
}

[RelateObject(IdPrefix = "deal"), Index(nameof(Owner), $"-{nameof(Value)}")]
public sealed record Deal : RelateRecord
{
    public required string Title { get; init; }
    public decimal? Value { get; init; }
    public Stage? Stage { get; init; }

    [Ref<Person>(OnDelete = OnDelete.SetNull)]
    public string? Owner { get; init; }
}

public sealed record Item(string Name, int Stock, decimal Price) : RelateRecord;

public sealed record Sale([property: Ref<Item>(OnDelete = OnDelete.Cascade)] string Item) : RelateRecord;
#endregion
