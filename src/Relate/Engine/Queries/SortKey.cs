using Relate.Model;

namespace Relate.Engine;

/// <summary>One field or path of an order that a request asks for.</summary>
internal readonly record struct SortKey(FieldPath Path, bool Descending)
{
    /// <summary>Refuses a path whose values have no order. Errors blame <paramref name="parameter"/>.</summary>
    public static SortKey Of(FieldPath path, bool descending, string parameter) => path.Field.Type.IsComparable
        ? new SortKey(path, descending)
        : throw new RecordValidationException(parameter, $"{path} is {path.Field.Type.Name}, which has no order.");

    /// <summary>Reads a list such as <c>album.title,-milliseconds</c>, where a minus means descending.</summary>
    public static List<SortKey> ReadAll(
        RelateSchema schema, ObjectSchema source, string text, string parameter, RelateLimits limits)
    {
        var parts = text.Split(',', StringSplitOptions.TrimEntries);
        if (parts.Length > limits.MaxSortFields)
        {
            throw new LimitExceededException(
                nameof(RelateLimits.MaxSortFields), $"{parameter} names more than {limits.MaxSortFields} fields", parameter);
        }

        var keys = new List<SortKey>();
        foreach (var part in parts)
        {
            var descending = part.StartsWith('-');
            var path = FieldPath.Read(schema, source, descending ? part[1..] : part, parameter, limits);
            if (keys.Exists(key => key.Path.Field.Name == path.Field.Name))
            {
                throw new RecordValidationException(parameter, $"{parameter} names {path} twice. Name it once.");
            }

            keys.Add(Of(path, descending, parameter));
        }

        return keys;
    }
}
