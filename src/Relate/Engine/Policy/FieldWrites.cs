using Relate.Model;

namespace Relate.Engine;

/// <summary>Decides which attributes a caller may send, and makes them the owner of what they create.</summary>
internal static class FieldWrites
{
    public static bool MayWrite(this AccessPolicy policy, ObjectSchema schema, Field attribute) =>
        policy.IsTrusted
        || (attribute.Policy is FieldPolicy.None or FieldPolicy.WriteOnly
            && !IsHiddenByRole(policy, schema, attribute)
            && (attribute != schema.OwnedBy || policy.IsAdmin));

    /// <summary>Checks what the caller sent, before anything else has been put in the draft.</summary>
    public static void Admit(this AccessPolicy policy, RecordDraft draft, RecordInput input)
    {
        if (policy.IsTrusted)
        {
            return;
        }

        var schema = draft.Schema;
        foreach (var attribute in input.Updates.Keys)
        {
            RequireUpdatable(policy, schema, schema.FindAttribute(attribute.Name)!);
        }

        foreach (var attribute in schema.Attributes)
        {
            if (!policy.MayWrite(schema, attribute))
            {
                RefuseIfSent(policy, draft, input, attribute);
            }
            else if (attribute.Policy == FieldPolicy.WriteOnly && input.Values.ContainsKey(attribute))
            {
                // Always raise _rev. If it stayed the same, the caller would learn that they had guessed the stored value.
                draft.IsRevisedAnyway = true;
            }
        }

        if (draft.Before is null && schema.OwnedBy is { } owner && policy.Principal.OwnerId is { } id)
        {
            draft[owner] = id;
        }
    }

    /// <summary>An operator reads the value too: whether <c>min:0</c> refuses an <c>$inc</c> would give a hidden one away.</summary>
    private static void RequireUpdatable(AccessPolicy policy, ObjectSchema schema, Field attribute)
    {
        if (attribute.Policy is FieldPolicy.ReadOnly or FieldPolicy.ServerOnly)
        {
            throw new RecordValidationException(attribute.Name, KeptByServer(attribute));
        }

        if (!policy.MayWrite(schema, attribute))
        {
            throw MayNotSet(schema, attribute);
        }

        if (policy.Hidden(schema).Contains(attribute.Name))
        {
            throw new ForbiddenException(
                $"You may not read \"{attribute}\" of a {schema}, so it takes no operator. Send a value.", attribute.Name);
        }
    }

    private static string KeptByServer(Field attribute) => $"{attribute} is kept by the server. Leave it out.";

    private static ForbiddenException MayNotSet(ObjectSchema schema, Field attribute) =>
        new($"You may not set \"{attribute}\" of a {schema}. Leave it out.", attribute.Name);

    private static bool IsHiddenByRole(AccessPolicy policy, ObjectSchema schema, Field attribute) =>
        attribute.Policy == FieldPolicy.WriteOnly
            ? !policy.IsAdmin && policy.Roles.Any(role => role.Hidden.Contains(attribute))
            : policy.Hidden(schema).Contains(attribute.Name);

    /// <summary>
    /// Refuses a value for an attribute that the caller may not write, unless they can see it and send it back unchanged. So a
    /// client can read a record, edit one field and save the whole.
    /// </summary>
    private static void RefuseIfSent(AccessPolicy policy, RecordDraft draft, RecordInput input, Field attribute)
    {
        var isRead = input.Values.TryGetValue(attribute, out var sent);
        if (!isRead && !input.Issues.Exists(issue => issue.Path == attribute.Name))
        {
            return;
        }

        var isNewOwner = attribute == draft.Schema.OwnedBy && draft.Before is null;
        var isUnchanged = isRead && (sent == draft[attribute] || (isNewOwner && sent == policy.Principal.OwnerId));
        input.Values.Remove(attribute);
        input.Issues.RemoveAll(issue => issue.Path == attribute.Name);
        if (isUnchanged && !policy.Hidden(draft.Schema).Contains(attribute.Name))
        {
            return;
        }

        if (attribute.Policy is not (FieldPolicy.ReadOnly or FieldPolicy.ServerOnly))
        {
            throw MayNotSet(draft.Schema, attribute);
        }

        input.Fault(attribute.Name, KeptByServer(attribute));
    }
}
