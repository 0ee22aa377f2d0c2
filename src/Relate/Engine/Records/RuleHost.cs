using Relate.Model;

namespace Relate.Engine;

/// <summary>Runs the schema's rules on a record, and answers their questions from one transaction.</summary>
internal sealed class RuleHost(UnitOfWork work, CustomRules customRules) : IRuleHost
{
    public DateTimeOffset Now => work.Now;

    public string? CallerId => work.Access.Policy.Principal.OwnerId;

    public RelateSchema Schema => work.Schema;

    public RelateLimits Limits => work.Limits;

    public CustomRules CustomRules => customRules;

    public CancellationToken CancellationToken => work.Transaction.CancellationToken;

    /// <summary>
    /// Fills in defaults, applies transforms, and checks the rules and types. It throws one error that lists every fault, those
    /// that were in <paramref name="issues"/> already included.
    /// </summary>
    public async ValueTask ValidateAsync(RecordDraft draft, List<ValidationIssue> issues)
    {
        RecordValidator.CheckLengths(draft, Limits);
        await RuleChains.RunAsync(this, draft, issues).ConfigureAwait(false);
        RecordValidator.Check(draft, issues);
        RecordValidationException.ThrowIfAny(issues);
    }

    public ValueTask<StoredRecord?> FindAsync(ObjectSchema schema, string id) => work.UncheckedRows.FindAsync(schema, id);

    public ValueTask<StoredRecord?> FindInFamilyAsync(ObjectSchema schema, string id) => work.Table.FindInFamilyAsync(schema, id);

    public async ValueTask<bool> IsHeldAsync(ObjectSchema schema, Field field, Value value, string? exceptId)
    {
        var query = new Query(schema, Filter.Equal(field, value)) { IsForConstraint = true, Limit = 2 }.WithDescendants();
        return (await work.UncheckedRows.PageAsync(query).ConfigureAwait(false)).Records.Any(holder => holder.Id != exceptId);
    }

    public bool CallerMayName(StoredRecord? record) => work.Access.Policy.MayName(work.Schema, record);
}
