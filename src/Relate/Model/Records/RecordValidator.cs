using System.Text.Json;

namespace Relate.Model;

/// <summary>Checks a record against its object's attributes.</summary>
internal static class RecordValidator
{
    private const string Unquote = " without the quotes.";

    public static ValidationIssue Mistyped(Field attribute) =>
        new(attribute.Name, $"{attribute.Name} must be {attribute.Type.Expected}.");

    /// <summary>The fault of JSON that the attribute's type has refused.</summary>
    public static ValidationIssue Mistyped(Field attribute, JsonElement json) =>
        new(attribute.Name, $"{attribute.Name} must be {Wanted(attribute.Type, json) ?? $"{attribute.Type.Expected}."}");

    /// <summary>Whether the issue is one that <see cref="Mistyped(Field, JsonElement)"/> makes.</summary>
    public static bool IsMistyped(Field attribute, ValidationIssue issue) =>
        issue.Path == attribute.Name
        && (issue == Mistyped(attribute) || issue.Message.EndsWith(Unquote, StringComparison.Ordinal));

    /// <summary>Completes "must be ..." for JSON such as <c>"42"</c>, whose only fault is its quotes. Otherwise null.</summary>
    public static string? Wanted(AttributeType type, JsonElement json) =>
        json.ValueKind == JsonValueKind.String
        && type.Kind is ValueKind.Number or ValueKind.Boolean
        && type.TryParse(json.GetString()!, out var value)
            ? $"a {type.Name}, not text. Send {Quote.Shorten(value.ToString())}{Unquote}"
            : null;

    /// <summary>Why the attribute cannot hold the value, or null if it can. Empty text does not meet <c>required</c>.</summary>
    public static ValidationIssue? Check(Field attribute, Value value) => value switch
    {
        { IsBlank: true } when attribute.IsRequired =>
            new ValidationIssue(attribute.Name, $"{attribute.Name} is required."),
        { IsMissing: false } when !attribute.Type.Allows(value) => Mistyped(attribute),
        _ => null,
    };

    /// <summary>Adds the draft's faults to <paramref name="issues"/>, except for attributes that are there already.</summary>
    public static void Check(RecordDraft draft, List<ValidationIssue> issues)
    {
        foreach (var attribute in draft.Schema.Attributes)
        {
            if ((draft.Before is null || draft.IsAssigned(attribute))
                && (Check(attribute, draft[attribute]) ?? CheckProperty(attribute, draft)) is { } issue
                && !issues.Exists(earlier => earlier.Path == issue.Path))
            {
                issues.Add(issue);
            }
        }
    }

    /// <exception cref="LimitExceededException">An attribute with <c>many</c> would have too many values.</exception>
    public static void CheckLengths(RecordDraft draft, RelateLimits limits)
    {
        foreach (var attribute in draft.Schema.Attributes)
        {
            if (attribute.IsMany
                && draft.IsAssigned(attribute)
                && attribute.Type.ItemsOf(draft[attribute]).Count is var count
                && limits.HasTooMany(count, draft.Before?.ItemsOf(attribute).Count))
            {
                throw new LimitExceededException(
                    nameof(RelateLimits.MaxManyValues),
                    $"{attribute} would have {count} values, and at most {limits.MaxManyValues} are allowed",
                    attribute.Name);
            }
        }
    }

    /// <summary>Only new values are checked, so that a stored one which does not fit blocks no other change.</summary>
    private static ValidationIssue? CheckProperty(Field attribute, RecordDraft draft) =>
        attribute.PropertyCheck is { } check
        && draft[attribute] is { IsMissing: false } value
        && value != draft.Before?[attribute]
        && check(value) is { } expected
            ? new ValidationIssue(attribute.Name, $"{attribute.Name} must be {expected}.")
            : null;
}
