using Relate.Engine;
using Relate.Model;

namespace Relate.Sdk;

/// <summary>
/// Tells a before-hook's own failures from those that the caller's input caused. A hook runs before validation, so that it
/// can fill in a required attribute. It therefore also meets records that its class rules out: <c>e.Record.Title.Trim()</c>
/// throws when the caller left the title out. That caller should hear "title is required", as they would with no hook.
/// </summary>
internal static class HookFailures
{
    /// <summary>Whether correct code throws this when it is given a missing, malformed or dangling value.</summary>
    public static bool MayComeFromInput(Exception error) => error
        is NullReferenceException or ArgumentException or InvalidOperationException or FormatException or ArithmeticException
        or IndexOutOfRangeException or KeyNotFoundException or RecordNotFoundException;

    /// <summary>Throws the refusal that the input deserves. It returns if the input is sound and the hook is at fault.</summary>
    /// <param name="work">The write's unit of work.</param>
    /// <param name="draft">What the hook was given. Null for a delete.</param>
    /// <param name="error">What the hook threw.</param>
    public static async ValueTask RefuseBadInputAsync(UnitOfWork work, RecordDraft? draft, Exception error)
    {
        if (draft is not null)
        {
            List<ValidationIssue> issues = [];
            await RuleChains.RunAsync(work.Rules, draft, issues).ConfigureAwait(false);
            RecordValidator.Check(draft, issues);
            if (issues.Count > 0)
            {
                throw new RecordValidationException(issues, error);
            }

            await work.Refs.CheckNowAsync(draft).ConfigureAwait(false);
        }

        // Passed on as it is, this would be a 404, which says that the record being written does not exist.
        if (error is RecordNotFoundException missing)
        {
            var source = draft?.Changed.FirstOrDefault(attribute => draft[attribute] == missing.Id);
            throw new RefNotFoundException(missing.Message, source?.Name);
        }
    }
}
