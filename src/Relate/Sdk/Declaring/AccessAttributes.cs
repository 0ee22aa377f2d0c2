using Relate.Sdk;

namespace Relate;

/// <summary>Holds the id of the caller who created the record, which permissions that end in <c>:own</c> go by.</summary>
[AttributeUsage(AttributeTargets.Property)]
public sealed class OwnedByAttribute : SchemaAttribute
{
    internal override void Apply(Declaration declaration) => declaration.NameAs("ownedBy");
}

/// <summary>Callers can read this attribute, and only the application's own code can write it.</summary>
[AttributeUsage(AttributeTargets.Property)]
public sealed class ApiReadOnlyAttribute : SchemaAttribute
{
    internal override void Apply(Declaration declaration) => declaration.Entry["readOnly"] = true;
}

/// <summary>Callers can write this attribute, and only the application's own code can read it.</summary>
[AttributeUsage(AttributeTargets.Property)]
public sealed class ApiWriteOnlyAttribute : SchemaAttribute
{
    internal override void Apply(Declaration declaration) => declaration.Entry["writeOnly"] = true;
}

/// <summary>Only the application's own code can read or write this attribute.</summary>
[AttributeUsage(AttributeTargets.Property)]
public sealed class ServerOnlyAttribute : SchemaAttribute
{
    internal override void Apply(Declaration declaration) => declaration.Entry["serverOnly"] = true;
}
