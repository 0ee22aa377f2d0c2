using System.Linq.Expressions;
using System.Text.Json;
using Relate.Sdk;

namespace Relate;

/// <summary>A change that has been committed. It may arrive more than once, and after a later one.</summary>
public abstract class RecordEvent<T>
    where T : RelateRecord
{
    private protected RecordEvent(CommittedChange committed) => Committed = committed;

    /// <summary>The same in every try, so it can serve as an idempotency key elsewhere.</summary>
    public string EventId => Committed.Transaction.EventIdOf(Committed.Change);

    /// <summary>The record's own object, which may extend the one that the hook is for.</summary>
    public string ObjectName => Committed.Change.Object;

    /// <summary>The record's id.</summary>
    public string Id => Committed.Change.Record.Id;

    /// <summary>The record as the change left it, or for a delete, as it last was. It may have changed since.</summary>
    public T Record => field ??= Map.Read(Committed.Change.Record);

    /// <summary>When the change was committed.</summary>
    public DateTimeOffset OccurredAt => Committed.Transaction.At;

    /// <summary>1 in the first try.</summary>
    public int Attempt => Committed.Attempt;

    /// <summary>The workspace that the change was made in, with nothing out of reach.</summary>
    public RelateDatabase Database => new(Committed.Transaction.Session);

    /// <summary>A scope that lasts for this try.</summary>
    public IServiceProvider Services => Committed.Services;

    private protected CommittedChange Committed { get; }

    private protected RecordMap<T> Map => RecordMap<T>.For(Committed.Schema);
}

/// <summary>A record was created.</summary>
public sealed class RecordCreated<T> : RecordEvent<T>
    where T : RelateRecord
{
    internal RecordCreated(CommittedChange committed)
        : base(committed)
    {
    }
}

/// <summary>A record was changed, by a write or because a ref of it was set to null.</summary>
public sealed class RecordUpdated<T> : RecordEvent<T>
    where T : RelateRecord
{
    internal RecordUpdated(CommittedChange committed)
        : base(committed)
    {
    }

    /// <summary>The whole record before the change.</summary>
    public T Previous => field ??= Map.Read(Committed.Change.Before!);

    /// <summary>The new value of each attribute that differs, with a JSON null for one that was cleared.</summary>
    public IReadOnlyDictionary<string, JsonElement> Changes =>
        field ??= JsonText.Parse(Committed.Change.Changes()).EnumerateObject()
            .ToDictionary(pair => pair.Name, pair => pair.Value);

    /// <summary>Whether an attribute is among the <see cref="Changes"/>, as in <c>Changed(deal => deal.Stage)</c>.</summary>
    public bool Changed<TValue>(Expression<Func<T, TValue>> attribute) => Changes.ContainsKey(LambdaFields.NameOf(attribute));
}

/// <summary>A record was deleted, directly or by a cascade.</summary>
public sealed class RecordDeleted<T> : RecordEvent<T>
    where T : RelateRecord
{
    internal RecordDeleted(CommittedChange committed)
        : base(committed)
    {
    }
}
