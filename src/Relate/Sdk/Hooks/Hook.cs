using Relate.Engine;
using Relate.Events;
using Relate.Model;

namespace Relate.Sdk;

/// <summary>A registered handler.</summary>
/// <param name="Name">The same on every instance, since its leases are kept under it.</param>
/// <param name="Schema">It hears of this object and those that extend it.</param>
/// <param name="Kind">What it hears of.</param>
/// <param name="Only">Narrows it to some records, such as one parent's children.</param>
internal abstract record Hook(string Name, ObjectSchema Schema, ChangeKind Kind, Filter Only)
{
    public bool Covers(string objectName, ChangeKind kind) => kind == Kind && Schema.Member(objectName).Name == objectName;

    /// <summary>A child that moves from one parent to another concerns both.</summary>
    public bool Hears(RecordChange change) =>
        Covers(change.Object, change.Kind) && (Only.Matches(change.Record) || (change.Before is { } was && Only.Matches(was)));
}

internal sealed record AfterHook(
    string Name, ObjectSchema Schema, ChangeKind Kind, Filter Only, Func<CommittedChange, CancellationToken, Task> RunAsync)
    : Hook(Name, Schema, Kind, Only);

internal sealed record BeforeHook(
    string Name, ObjectSchema Schema, ChangeKind Kind, Filter Only, Func<PendingChange, CancellationToken, Task> RunAsync)
    : Hook(Name, Schema, Kind, Only);

/// <summary>All that one try of an after-commit hook is given.</summary>
internal sealed record CommittedChange(
    RecordChange Change, ObjectSchema Schema, TaggedTransaction Transaction, int Attempt, IServiceProvider Services);

/// <summary>All that a before-hook is given. The draft is null for a delete.</summary>
internal sealed record PendingChange(
    RecordChange Change, ObjectSchema Schema, RecordDraft? Draft, UnitOfWork Work, RelateContext Data, IServiceProvider Services);
