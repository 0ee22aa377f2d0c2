using Relate.Model;

namespace Relate.Engine;

/// <summary>Runs each <see cref="WriteStep"/>, in the order in which they were registered.</summary>
internal sealed class WriteSteps(IEnumerable<WriteStep> steps)
{
    private readonly WriteStep[] all = [.. steps];

    /// <summary>The same steps without hooks and events.</summary>
    public WriteSteps Silent => field ??= new WriteSteps(all.Where(step => !step.TellsApplication));

    public async ValueTask BeforeValidationAsync(UnitOfWork work, RecordDraft draft)
    {
        foreach (var step in all)
        {
            await step.BeforeValidationAsync(work, draft).ConfigureAwait(false);
        }
    }

    public async ValueTask BeforeSaveAsync(UnitOfWork work, RecordDraft draft)
    {
        foreach (var step in all)
        {
            await step.BeforeSaveAsync(work, draft).ConfigureAwait(false);
        }
    }

    public async ValueTask BeforeDeleteAsync(UnitOfWork work, ObjectSchema schema, StoredRecord record)
    {
        foreach (var step in all)
        {
            await step.BeforeDeleteAsync(work, schema, record).ConfigureAwait(false);
        }
    }

    public async ValueTask BeforeCommitAsync(UnitOfWork work)
    {
        foreach (var step in all)
        {
            await step.BeforeCommitAsync(work).ConfigureAwait(false);
        }
    }
}
