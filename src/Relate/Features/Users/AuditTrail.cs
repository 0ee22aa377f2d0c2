using System.Text;
using Relate.Engine;
using Relate.Model;

namespace Relate.Users;

/// <summary>Who changed users, keys, roles and workspaces. An entry is in the commit of its act, and never changes.</summary>
internal static class AuditTrail
{
    public static readonly Field Action = new("action", TextType.Instance);
    public static readonly Field Actor = new("actor", TextType.Instance);
    public static readonly Field Target = new("target", TextType.Instance);

    private static readonly Field Details = new("details", JsonType.Instance);

    public static ObjectSchema Schema { get; } = new("_audit", [Action, Actor, Target, Details])
    {
        IsBookkeeping = true,
        Indexes = [IndexDefinition.NewestFirst, IndexDefinition.Sorted(new IndexColumn(Target))],
    };

    /// <param name="work">The act's transaction. Its caller is the actor.</param>
    /// <param name="action">Such as <c>user.banned</c>.</param>
    /// <param name="target">The id or name of what was acted on.</param>
    /// <param name="details">A JSON object, which must hold no secret.</param>
    public static async ValueTask AddAsync(UnitOfWork work, string action, string target, string? details = null)
    {
        var draft = work.SystemRecords.New(Schema)
            .With(Action, action)
            .With(Actor, work.Access.Policy.IsTrusted ? "system" : work.Access.Policy.CallerId)
            .With(Target, target)
            .With(Details, details is null ? Value.Missing : Value.OfJson(JsonText.Parse(Encoding.UTF8.GetBytes(details))));
        await work.SystemRecords.PutAsync(draft).ConfigureAwait(false);
    }

    /// <summary>The details of an act that concerns these roles.</summary>
    public static string Naming(IEnumerable<string> roles) =>
        Encoding.UTF8.GetString(JsonText.WriteObject(writer => writer.WriteTexts("roles", roles)));

    public static byte[] ToJson(StoredRecord entry) => JsonText.WriteObject(
        entry, static (writer, record) => record.WriteFields(writer, Field.Id, Action, Actor, Target, Details, Field.CreatedAt));
}
