using System.Text.Json.Nodes;

namespace Relate.Http.Tests.Relations.Seeded;

/// <summary>
/// Makes filters and orders, each spelt twice: for the API and in SQL. The SQL shares nothing with the engine: a step to one
/// record is a left join, and a step to many is an inner one.
/// </summary>
internal sealed class RandomQueries(RandomWorld world, Random random)
{
    private int aliases;

    /// <param name="name">The object.</param>
    /// <param name="alias">What the SQL calls its record.</param>
    /// <param name="depth">How many more relations it may cross.</param>
    /// <param name="nesting">How many more levels of and, or and not it may have.</param>
    public (JsonObject Json, string Sql) Filter(string name, string alias, int depth = 3, int nesting = 2)
    {
        switch (random.Next(nesting == 0 ? 4 : 0, 10))
        {
            case 0:
                var (json, sql) = Filter(name, alias, depth, nesting - 1);
                return (new() { ["$not"] = json }, $"not ({sql})");
            case <= 3:
                var word = world.Pick("and", "and", "or");
                var (left, right) = (Filter(name, alias, depth, nesting - 1), Filter(name, alias, depth, nesting - 1));
                return (new() { [$"${word}"] = new JsonArray(left.Json, right.Json) }, $"(({left.Sql}) {word} ({right.Sql}))");
            case <= 5 when depth > 0:
                return Quantified(name, alias, depth, nesting);
            default:
                var path = Walk(name, alias, random.Next(depth + 1), _ => true);
                var (field, test, condition) = Comparison(path.End, path.Alias);
                return (new() { [path.To(field)] = test }, path.Select("1", condition, "exists"));
        }
    }

    /// <summary>An order for <c>$sort</c> and <c>$nulls</c>, and the same for <c>order by</c>. Ties go newest first.</summary>
    public (string Parameters, string Sql) Order(string name, string alias)
    {
        var nulls = world.Pick("", "", "first", "last");
        var keys = Enumerable.Range(0, random.Next(3))
            .Select(_ => (Path: Walk(name, alias, random.Next(3), join => !join.IsMany), Field: world.Pick("t", "n")))
            .DistinctBy(key => key.Path.To(key.Field))
            .Select(key => (Text: key.Path.To(key.Field), Sql: key.Path.Select($"{key.Path.Alias}.{key.Field}", "1", ""),
                Down: random.Next(2) == 0))
            .ToList();
        var sort = string.Join(',', keys.Select(key => key.Down ? $"-{key.Text}" : key.Text));
        var columns = keys.Select(key => $"{key.Sql} {(key.Down ? "desc" : "asc")} {(nulls == "" ? "" : $"nulls {nulls}")}, ");
        return (
            keys.Count == 0 ? "" : $"&$sort={sort}{(nulls == "" ? "" : $"&$nulls={nulls}")}",
            $"{string.Concat(columns)}{alias}.createdAt desc, {alias}.id desc");
    }

    private (JsonObject Json, string Sql) Quantified(string name, string alias, int depth, int nesting)
    {
        var path = Walk(name, alias, random.Next(depth), join => join.Target != RandomWorld.Either);
        var join = world.Pick([.. world.Joins.Where(join => join.Source == path.End)]);
        var (far, word) = ($"x{++aliases}", world.Pick("some", "some", "none", "every"));
        var (inner, sql) = random.Next(5) == 0
            ? ([], "1")
            : Filter(
                join.Target, far, join.Target == RandomWorld.Either ? 0 : depth - path.Names.Count - 1, Math.Min(nesting, 1));
        var sought = word == "every" ? $"not ({sql})" : sql;
        var found = $"exists (select 1 from {join.Target} {far} where {join.On(path.Alias, far)} and ({sought}))";
        return (
            new() { [path.To(join.Name)] = new JsonObject { [word] = inner } },
            path.Select("1", word == "some" ? found : $"not {found}", "exists"));
    }

    private (string Field, JsonObject Test, string Sql) Comparison(string name, string alias)
    {
        var (text, number) = (world.Pick([.. RandomWorld.Texts]), random.Next(world.Pick(4, 60)));
        var id = world.IdOf(name == RandomWorld.Either ? "o0" : name);
        return world.Pick<(string, JsonObject, string)>(
            ("t", new() { ["eq"] = text }, $"{alias}.t is '{text}'"),
            ("t", new() { ["ne"] = text }, $"{alias}.t is not '{text}'"),
            ("t", new() { ["like"] = "AN%" }, $"({alias}.t like 'an%') is true"),
            ("t", new() { ["null"] = true }, $"{alias}.t is null"),
            ("n", new() { ["null"] = false }, $"{alias}.n is not null"),
            ("n", new() { ["eq"] = number }, $"{alias}.n is {number}"),
            ("n", new() { ["gt"] = number }, $"({alias}.n > {number}) is true"),
            ("n", new() { ["lte"] = number }, $"({alias}.n <= {number}) is true"),
            ("n", new() { ["in"] = new JsonArray(number, 1, null) }, $"coalesce({alias}.n, 1) in ({number}, 1)"),
            ("id", new() { ["eq"] = id }, $"{alias}.id is '{id}'"));
    }

    private Path Walk(string name, string alias, int steps, Func<Join, bool> mayTake)
    {
        var path = new Path([], "", name, alias);
        while (path.Names.Count < steps && world.Joins.FindAll(join => join.Source == path.End && mayTake(join)) is [_, ..] joins)
        {
            var (join, far) = (world.Pick([.. joins]), $"x{++aliases}");
            var clause = $" {(join.IsMany ? "" : "left")} join {join.Target} {far} on {join.On(path.Alias, far)}";
            path = new Path([.. path.Names, join.Name], path.Joins + clause, join.Target, far);
        }

        return path;
    }

    private sealed record Path(List<string> Names, string Joins, string End, string Alias)
    {
        public string To(string last) => string.Join('.', Names.Append(last));

        public string Select(string value, string condition, string prefix) =>
            $"{prefix} (select {value} from (select 1){Joins} where {condition})";
    }
}
