namespace Relate.Model;

/// <summary>One relation of a path, followed from a record of one object to records of another.</summary>
internal readonly record struct PathStep(ObjectSchema Source, Relation Relation, ObjectSchema Target);

/// <summary>Some relations and then a field, as <c>album.artist.name</c> names them. A plain field has no steps.</summary>
internal sealed class RelationPath(IReadOnlyList<PathStep> steps, ObjectSchema owner, Field end)
{
    public IReadOnlyList<PathStep> Steps => steps;

    /// <summary>The object at the end of the path, which has the <see cref="Field"/>.</summary>
    public ObjectSchema Owner => owner;

    public Field Field => end;

    /// <summary>True if it can lead from one record to several values.</summary>
    public bool IsMany => steps.Any(step => step.Relation.IsMany);

    /// <summary>
    /// Reads a path from <paramref name="source"/>. There is one result, unless a ref on the way points to several objects: then
    /// there is one for each of them that has the rest of the path. Errors blame <paramref name="parameter"/>.
    /// </summary>
    public static IReadOnlyList<RelationPath> Read(
        RelateSchema schema, ObjectSchema source, string text, string parameter, RelateLimits limits)
    {
        var names = text.Split('.');
        CheckDepth(names.Length - 1, text, parameter, limits);
        return [.. From(source, [])];

        IEnumerable<RelationPath> From(ObjectSchema here, PathStep[] taken) => taken.Length == names.Length - 1
            ? [new RelationPath(taken, here, here.RequireField(names[^1], parameter))]
            : StepsFrom(schema, here, names[taken.Length], parameter)
                .ThatHave(step => From(step.Target, [.. taken, step]).ToList())
                .SelectMany(paths => paths);
    }

    /// <summary>The relation of this name, once for each object that it can lead to.</summary>
    public static IReadOnlyList<PathStep> StepsFrom(RelateSchema schema, ObjectSchema source, string name, string parameter)
    {
        var relations = schema.RelationsOf(source);
        if (relations.Find(name) is { } relation)
        {
            return [.. relation.Targets.Select(target => new PathStep(source, relation, target))];
        }

        var hint = source.FindField(name) is { } plain
            ? $"{plain} is {plain.Type.Name}, so nothing can follow it."
            : Quote.Suggestion(name, relations.All.Select(known => known.Name));
        throw new RecordValidationException(parameter, $"{source} has no relation {Quote.Text(name)}. {hint}");
    }

    /// <exception cref="LimitExceededException"><paramref name="depth"/> relations in a row are too many.</exception>
    public static void CheckDepth(int depth, string text, string parameter, RelateLimits limits)
    {
        if (depth > limits.MaxPathDepth)
        {
            throw new LimitExceededException(
                nameof(RelateLimits.MaxPathDepth),
                $"{Quote.Text(text)} is more than {limits.MaxPathDepth} relations deep",
                parameter);
        }
    }

    public override string ToString() => string.Join('.', steps.Select(step => step.Relation.Name).Append(end.Name));
}
