namespace Relate.Model;

/// <summary>Reads the <c>access</c> section, and the keys of objects and attributes that bear on access.</summary>
internal static class AccessReader
{
    private static readonly Dictionary<string, FieldPolicy> Policies = new()
    {
        ["readOnly"] = FieldPolicy.ReadOnly,
        ["writeOnly"] = FieldPolicy.WriteOnly,
        ["serverOnly"] = FieldPolicy.ServerOnly,
    };

    public static IEnumerable<string> PolicyKeys => Policies.Keys;

    /// <summary>An absent section gives the admin role and nothing else.</summary>
    public static AccessSchema Read(InputNode node, IReadOnlyList<ObjectSchema> objects)
    {
        node.HasOnly("roles", "defaultRole", "anonymousRole", "permissions");
        List<string> names = [Permission.Scim, .. node["permissions"].Items().Select(item => ReadName(item, objects))];
        var reader = new RoleReader(objects, names);
        var roles = new OrderedDictionary<string, Role>();
        foreach (var (name, entry) in node["roles"].Entries())
        {
            roles[name] = reader.Read(name, entry);
            if (!RoleReader.IsName(name))
            {
                entry.Fault(RoleReader.NameRule);
            }
        }

        var everything = new InputNode(JsonText.Parse("[\"*\"]"u8), "", []);
        roles.TryAdd(AccessSchema.AdminRole, reader.Read(AccessSchema.AdminRole, everything));
        if (!roles.Values.Any(role => role.IsAdmin))
        {
            node["roles"].Fault("No role has the permission *, so nobody could manage users or keys.");
        }

        var anonymous = node["anonymousRole"].OneOf("role", roles.Keys) is { } chosen ? roles[chosen] : null;
        if (anonymous?.Grants.Any(grant => grant.Permission.Names.Contains(Permission.Scim)) is true)
        {
            node["anonymousRole"].Fault($"This role has * or {Permission.Scim}, which would let anyone manage the users.");
        }

        return new AccessSchema(roles, names, reader)
        {
            DefaultRole = node["defaultRole"].OneOf("role", roles.Keys),
            AnonymousRole = anonymous,
        };
    }

    public static FieldPolicy ReadPolicy(InputNode attribute)
    {
        var chosen = Policies.Where(policy => attribute[policy.Key].Boolean() is true).ToList();
        if (chosen.Count > 1)
        {
            attribute.Fault("An attribute can be only one of readOnly, writeOnly and serverOnly.");
        }

        return chosen.FirstOrDefault().Value;
    }

    public static Field? ReadOwner(InputNode node, List<Field> attributes)
    {
        var name = node.OneOf("attribute", attributes.Select(attribute => attribute.Name));
        var owner = attributes.Find(attribute => attribute.Name == name);
        if (owner is { Ref: null, Type: not UserType } && owner.Type != TextType.Instance)
        {
            node.Fault($"\"{name}\" cannot hold the id of a caller. It must be text or a ref, compared exactly, or else a user.");
        }

        return owner;
    }

    /// <summary>Adds a scope's <c>roles</c> and <c>anonymous</c>.</summary>
    public static ScopeSchema ReadScope(InputNode node, ScopeSchema scope, AccessSchema access)
    {
        var roles = node["roles"].Items().Select(item => item.OneOf("role", access.Roles.Keys)).OfType<string>().ToList();
        if (node["anonymous"].Boolean() is not true)
        {
            return scope with { Roles = node["roles"].Exists ? roles : null };
        }

        if (node["roles"].Exists)
        {
            node["roles"].Fault("A scope either requires roles or is open to anonymous callers.");
        }

        if (scope.Objects.Keys.Any(name => !node["objects"][name]["operations"].Exists))
        {
            node["objects"].Fault("Anyone can use this scope, so list its objects and the operations of each.");
        }

        return scope with { AllowsAnonymous = true };
    }

    private static string ReadName(InputNode node, IReadOnlyList<ObjectSchema> objects)
    {
        var name = node.Text() ?? "";
        if (!RoleReader.IsName(name))
        {
            node.Fault(RoleReader.NameRule);
        }
        else if (name.Split('.') is [var first, "read" or "create" or "update" or "delete" or "write"]
            && objects.Any(schema => schema.Name == first))
        {
            node.Fault($"{Quote.Text(name)} is a permission on records already.");
        }

        return name;
    }
}
