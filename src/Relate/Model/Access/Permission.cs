namespace Relate.Model;

/// <summary>What a role can allow on a record.</summary>
[Flags]
internal enum Actions
{
    None = 0,
    Read = 1,
    Create = 2,
    Update = 4,
    Delete = 8,
    Write = Create | Update | Delete,
    All = Read | Write,
}

/// <summary>The part of a permission after its colon.</summary>
internal enum Ownership
{
    Unstated,
    Own,
    Any,
}

/// <summary>A permission such as <c>deal.write:own</c>, with its wildcards worked out against a schema.</summary>
internal sealed record Permission(string Text)
{
    /// <summary>Lets a directory manage users and groups without being an admin.</summary>
    public const string Scim = "scim.provision";

    private static readonly Dictionary<string, Actions> ActionWords = new()
    {
        ["read"] = Actions.Read,
        ["create"] = Actions.Create,
        ["update"] = Actions.Update,
        ["delete"] = Actions.Delete,
        ["write"] = Actions.Write,
        ["*"] = Actions.All,
        ["**"] = Actions.All,
    };

    public static IReadOnlyList<Actions> SingleActions { get; } = [Actions.Read, Actions.Create, Actions.Update, Actions.Delete];

    /// <summary>True for <c>*</c>, which also covers running the workspace.</summary>
    public bool IsEverything { get; private init; }

    public IReadOnlyList<ObjectSchema> Objects { get; private init; } = [];

    public Actions Actions { get; private init; }

    public Ownership Ownership { get; private init; }

    /// <summary>The permissions that it covers which are not about records.</summary>
    public IReadOnlyList<string> Names { get; private init; } = [];

    public static string WordFor(Actions action) => ActionWords.First(word => word.Value == action).Key;

    /// <exception cref="RecordValidationException">It names nothing in the schema.</exception>
    public static Permission Parse(string text, RelateSchema schema) => Parse(text, schema.Objects, schema.Access.Names);

    /// <inheritdoc cref="Parse(string, RelateSchema)"/>
    public static Permission Parse(string text, IReadOnlyList<ObjectSchema> objects, IReadOnlyList<string> names)
    {
        if (text is "*" or "*.**")
        {
            return new Permission(text) { IsEverything = true, Objects = objects, Actions = Actions.All, Names = names };
        }

        var family = text.EndsWith(".*", StringComparison.Ordinal) || text.EndsWith(".**", StringComparison.Ordinal)
            ? text.TrimEnd('*')
            : null;
        var named = names.Where(name => name == text || (family is not null && name.StartsWith(family, StringComparison.Ordinal)))
            .ToList();
        var isOfRecords = objects.Any(schema => $"{schema.Name}." == family) || named.Count == 0;
        return (isOfRecords ? OfRecords(text, objects) : new Permission(text)) with { Names = named };
    }

    private static Permission OfRecords(string text, IReadOnlyList<ObjectSchema> objects)
    {
        var parts = text.Split(':', 2);
        if (parts[0].Split('.') is not [var objectName, var action])
        {
            throw Fault($"{Quote.Text(text)} is not object.action, nor one of the names in access.permissions.");
        }

        var matched = objects.Where(schema => objectName == "*" || schema.Name == objectName).ToList();
        if (matched.Count == 0)
        {
            throw Fault(Quote.Unknown("object", objectName, objects.Select(schema => schema.Name)));
        }

        if (!ActionWords.TryGetValue(action, out var actions))
        {
            throw Fault(Quote.Unknown("action", action, ActionWords.Keys));
        }

        var ownership = parts switch
        {
            [_] => Ownership.Unstated,
            [_, "own"] => Ownership.Own,
            [_, "any"] => Ownership.Any,
            _ => throw Fault($"{Quote.Text(text)} can end only in :own or :any."),
        };
        matched.RemoveAll(schema => ownership == Ownership.Own && schema.OwnedBy is null);
        return matched.Count > 0
            ? new Permission(text) { Objects = matched, Actions = actions, Ownership = ownership }
            : throw Fault($"{Quote.Text(text)} needs an object with \"ownedBy\", to tell whose a record is.");
    }

    private static RecordValidationException Fault(string message) => new("permission", message);
}
