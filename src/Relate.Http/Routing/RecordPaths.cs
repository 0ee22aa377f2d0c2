using Relate.Model;

namespace Relate.Http;

/// <summary>The end of a path that names a record of any object.</summary>
internal static class RecordPaths
{
    public const string Pattern = "/{object}/{id}";

    public static Shape KeyShape { get; } =
        Shape.Object(("object", Shape.Text), ("id", Shape.Text)).Called("RecordKey").Exported("RecordReference");

    /// <summary>The object may be given by its name or its plural.</summary>
    public static RecordKey RecordInPath(this ApiCall call)
    {
        var word = call["object"];
        var schema = call.Engine.Schema.Objects.FirstOrDefault(known =>
            known.Plural.Equals(word, StringComparison.OrdinalIgnoreCase)
                || known.Name.Equals(word, StringComparison.OrdinalIgnoreCase));
        return schema is null
            ? throw HttpRefusalException.NotFound($"There is no object {Quote.Text(word)}.")
            : new RecordKey(schema.Name, call["id"]);
    }
}
