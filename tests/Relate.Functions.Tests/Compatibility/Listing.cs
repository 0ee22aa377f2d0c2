namespace Relate.Functions.Tests.Compatibility;

/// <summary>One thing that a program may rely on, such as that <c>GET /lists</c> has <c>query limit: integer</c>.</summary>
internal sealed record Promise(string Subject, string Detail)
{
    public override string ToString() => $"{Subject} > {Detail}";
}

/// <summary>
/// Promises as text: each subject on a line, and its details indented below it. Promises are kept small, so that an addition
/// to the product only adds lines, while a removal or a change takes one away.
/// </summary>
internal static class Listing
{
    private const string Indent = "  ";

    public static IEnumerable<string> Write(IEnumerable<Promise> promises) => promises
        .Distinct()
        .GroupBy(promise => promise.Subject, promise => Indent + promise.Detail)
        .OrderBy(subject => subject.Key, StringComparer.Ordinal)
        .SelectMany(subject => subject.Prepend(subject.Key));

    public static IEnumerable<Promise> Read(IEnumerable<string> lines)
    {
        var subject = "";
        foreach (var line in lines)
        {
            if (line.StartsWith(Indent, StringComparison.Ordinal))
            {
                yield return new Promise(subject, line[Indent.Length..]);
            }
            else
            {
                subject = line;
            }
        }
    }
}
