using System.Diagnostics.CodeAnalysis;
using Relate.Model;

namespace Relate.Engine;

/// <summary>What one caller may do. Only <see cref="AccessRules"/> asks it about records.</summary>
internal abstract class AccessPolicy
{
    public static AccessPolicy Unrestricted { get; } = new UnrestrictedPolicy();

    /// <summary>Tells this caller from all others in the workspace.</summary>
    public abstract string CallerId { get; }

    /// <summary>True if the caller may do anything, running the workspace included.</summary>
    public abstract bool IsAdmin { get; }

    /// <summary>True if the caller has not signed in. All such callers share one id, so they can own nothing.</summary>
    public virtual bool IsAnonymous => false;

    /// <summary>True for the application's own code, which not even field policies bind.</summary>
    public bool IsTrusted => this == Unrestricted;

    /// <summary>True if the caller's token was issued for less than their roles allow.</summary>
    public virtual bool IsNarrowed => false;

    public virtual Principal Principal => new(CallerId, "system");

    public virtual IReadOnlyList<Role> Roles => [];

    /// <summary>What the caller's own roles allow, without what the request's scope opens to everyone.</summary>
    public virtual AccessPolicy Own => this;

    /// <summary>Whether the caller has a permission that is not about records, such as <see cref="Permission.Scim"/>.</summary>
    public virtual bool Holds(string name) => IsAdmin;

    /// <summary>The records that the operation may touch, or null if it is not allowed at all.</summary>
    public abstract Filter? Reach(ObjectSchema schema, Operation operation);

    /// <summary>The names of the attributes that the caller may not see, filter, sort or group by.</summary>
    public abstract IReadOnlySet<string> Hidden(ObjectSchema schema);

    /// <summary>Whether a ref of the caller's may name the record. One that they may not read counts as missing.</summary>
    public bool MayName(RelateSchema schema, [NotNullWhen(true)] StoredRecord? target) =>
        target is not null
        && (IsAdmin || (schema.FindObject(target.ObjectName!) is { } own && Reach(own, Operation.Get)?.Matches(target) is true));

    private sealed class UnrestrictedPolicy : AccessPolicy
    {
        private static readonly HashSet<string> Nothing = [];

        public override string CallerId => "";

        public override bool IsAdmin => true;

        public override Filter Reach(ObjectSchema schema, Operation operation) => Filter.All;

        public override IReadOnlySet<string> Hidden(ObjectSchema schema) => Nothing;
    }
}
