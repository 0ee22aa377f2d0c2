using System.Diagnostics.CodeAnalysis;
using Relate.Model;
using Relate.Sdk;

namespace Relate;

/// <summary>
/// A change that is about to be made. Its transaction may run again, so a hook must have no effects outside it.
/// </summary>
public abstract class RecordWriteEvent<T>
    where T : RelateRecord
{
    private protected RecordWriteEvent(PendingChange pending) => Pending = pending;

    /// <summary>The record's own object, which may extend the one that the hook is for.</summary>
    public string ObjectName => Pending.Change.Object;

    /// <summary>Reads, with nothing out of reach, inside the write's transaction. It cannot write.</summary>
    public RelateContext Data => Pending.Data;

    /// <summary>A scope that lasts for this call.</summary>
    public IServiceProvider Services => Pending.Services;

    private protected PendingChange Pending { get; }

    private protected RecordMap<T> Map => RecordMap<T>.For(Pending.Schema);

    /// <summary>Stops the whole write with a <see cref="RecordValidationException"/>, which HTTP callers get as a 400.</summary>
    /// <param name="message">Is shown to the caller.</param>
    /// <param name="field">The attribute at fault, if there is one.</param>
    [DoesNotReturn]
    public void Refuse(string message, string? field = null) => throw new RecordValidationException(field, message);

    /// <summary>Input that the class cannot hold is the caller's fault, and must not get past the hook.</summary>
    private protected T Read(StoredRecord record)
    {
        try
        {
            return Map.Read(record);
        }
        catch (InvalidCastException error) when (Pending.Draft is { } draft)
        {
            List<ValidationIssue> issues = [];
            RecordValidator.Check(draft, issues);
            RecordValidationException.ThrowIfAny(issues);
            throw new RecordValidationException(null, error.Message);
        }
    }
}

/// <summary>A record that is about to be validated and stored.</summary>
public abstract class RecordSaving<T> : RecordWriteEvent<T>
    where T : RelateRecord
{
    private protected RecordSaving(PendingChange pending)
        : base(pending) => Record = Read(pending.Change.Record);

    /// <summary>What would be stored. Assign a changed copy to store that; only its attributes are heeded.</summary>
    public T Record { get; set; }

    internal void ApplyToDraft()
    {
        var changes = Map.ChangesOf(Pending.Change.Record, RecordMap<T>.AttributesOf(Record), Pending.Work.Limits);
        RecordValidationException.ThrowIfAny(changes.Issues);
        foreach (var (attribute, value) in changes.Values)
        {
            Pending.Draft![attribute] = value;
        }
    }
}

/// <summary>A record is about to be created.</summary>
public sealed class RecordCreating<T> : RecordSaving<T>
    where T : RelateRecord
{
    internal RecordCreating(PendingChange pending)
        : base(pending)
    {
    }
}

/// <summary>A record is about to be changed, by a write or because a ref of it is set to null.</summary>
public sealed class RecordUpdating<T> : RecordSaving<T>
    where T : RelateRecord
{
    internal RecordUpdating(PendingChange pending)
        : base(pending)
    {
    }

    /// <summary>The record as it is stored now.</summary>
    public T Previous => field ??= Read(Pending.Change.Before!);
}

/// <summary>A record is about to be deleted, directly or by a cascade.</summary>
public sealed class RecordDeleting<T> : RecordWriteEvent<T>
    where T : RelateRecord
{
    internal RecordDeleting(PendingChange pending)
        : base(pending)
    {
    }

    /// <summary>The record as it is stored now.</summary>
    public T Record => field ??= Read(Pending.Change.Record);
}
