using Relate.Model;

namespace Relate.Engine;

/// <summary>
/// A feature's part in each write. The engine calls the steps that were registered and knows none of them by name. For
/// example, the step of the blobs feature refuses a record that names a file which the caller may not read.
/// </summary>
/// <remarks>A step refuses the write by throwing. It runs inside the transaction, so it may run more than once.</remarks>
internal abstract class WriteStep
{
    /// <summary>True if the step tells the application of the write, as hooks and events do. Migrations leave it out.</summary>
    public virtual bool TellsApplication => false;

    /// <summary>Runs before a created or updated record is validated, and may change it.</summary>
    public virtual ValueTask BeforeValidationAsync(UnitOfWork work, RecordDraft draft) => default;

    /// <summary>Runs when a caller's record is valid and within their reach, just before it is stored.</summary>
    public virtual ValueTask BeforeSaveAsync(UnitOfWork work, RecordDraft draft) => default;

    /// <summary>Runs before a record is deleted, whether by a caller or by a cascade.</summary>
    public virtual ValueTask BeforeDeleteAsync(UnitOfWork work, ObjectSchema schema, StoredRecord record) => default;

    /// <summary>Runs once, when the transaction has made all of its writes.</summary>
    public virtual ValueTask BeforeCommitAsync(UnitOfWork work) => default;
}
