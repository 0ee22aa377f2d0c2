namespace Relate.Scim;

/// <summary>What a PATCH path names (RFC 7644 section 3.5.2).</summary>
/// <param name="Path">Leads to an attribute, and never through a multi-valued one.</param>
/// <param name="Filter">For a multi-valued attribute, the values that are meant.</param>
/// <param name="Part">For a multi-valued attribute, the part of each value that is meant.</param>
internal sealed record PatchTarget(AttributePath Path, Condition? Filter = null, AttributeDefinition? Part = null)
{
    public Mutability Mutability => Path.Last.IsSettable ? (Part ?? Path.Last).Mutability : Path.Last.Mutability;

    public string Text => Part is null ? Path.Text : Path.Then(Part).Text;

    public static PatchTarget Parse(string text, AttributeDefinition resource, RelateLimits limits)
    {
        var tokens = new FilterTokens(text, ScimException.InvalidPath);
        var parser = new FilterParser(tokens, limits);
        var path = parser.ReadPath(resource);
        var target = !tokens.Take("[") ? Of(path)
            : path.Last.IsMultiValued ? new PatchTarget(path, parser.ReadValueFilter(path), parser.ReadPart(path)?.Last)
            : throw tokens.Fault($"{path.Text} has one value, so there is nothing for square brackets to choose.");
        tokens.Expect("");
        return target;
    }

    private static PatchTarget Of(AttributePath path) => path.Steps is [{ IsMultiValued: true } values, var part]
        ? new PatchTarget(new AttributePath([values]), Part: part)
        : new PatchTarget(path);
}
