using System.Text.Json;
using Relate.Engine;
using Relate.Model;
using Relate.Storage;

namespace Relate.Activities;

/// <summary>
/// What the workspace knows of one archive blob. Its first <see cref="Moved"/> lines have left the table, and the rest have
/// not yet. That number rises in the commits that delete them, so every state of the workspace has each activity once.
/// </summary>
internal readonly record struct Archive(StoredRecord Record)
{
    public static readonly Field NewestField = new("newest", DateType.Instance);
    public static readonly Field OldestField = new("oldest", DateType.Instance);
    public static readonly Field KeysField = new("keys", TextType.Instance);
    public static readonly Field LinesField = new("lines", NumberType.Instance);
    public static readonly Field MovedField = new("moved", NumberType.Instance);

    /// <summary>Missing once every line has been moved.</summary>
    public static readonly Field IsMovingField = new("moving", BooleanType.Instance);

    /// <summary>
    /// The objects that were renamed after the blob was written, as pairs of the old and the new name, in order.
    /// </summary>
    public static readonly Field RenamesField = new("renames", JsonType.Instance);

    private static readonly IndexColumn LatestFirst = new(NewestField, Descending: true);

    public static ObjectSchema Schema { get; } = new(
        "_archive", [NewestField, OldestField, LinesField, MovedField, IsMovingField, KeysField, RenamesField])
    {
        IsBookkeeping = true,
        Indexes = [IndexDefinition.Sorted(LatestFirst), IndexDefinition.Sparse(new IndexColumn(IsMovingField))],
    };

    public static Ordering Order { get; } = new(LatestFirst);

    public DateTimeOffset Newest => Record[NewestField].Date;

    public DateTimeOffset Oldest => Record[OldestField].Date;

    public int Lines => (int)Record[LinesField].Int64;

    public int Moved => (int)Record[MovedField].Int64;

    private bool IsRenamed => !Record[RenamesField].IsMissing;

    public static string FolderOf(string workspace) => $"{BlobName.FolderOf(workspace)}archives/";

    public static string BlobOf(string workspace, string id) => $"{FolderOf(workspace)}{id}.ndjson.gz";

    /// <summary>A Bloom filter of the activities' records and types, so that a query can skip the blob unread.</summary>
    public static string KeysOf(IEnumerable<StoredRecord> activities) => BloomFilter.Of(
    [
        .. activities.Select(activity => SubjectKey(activity[Activity.SubjectField].Text)),
        .. activities.Select(activity => TypeKey(activity[Activity.TypeField].Text)),
    ]).ToString();

    /// <summary>False only if none of its activities passes the filter.</summary>
    public bool MayHold(ActivityFilter filter, RelateSchema schema)
    {
        var keys = BloomFilter.Parse(Record[KeysField].Text);
        return Moved > 0
            && !(Oldest >= filter.Before)
            && (filter.Subject is not { } subject || IsRenamed || schema.OwnKeysOf(subject).Any(HasSubject))
            && (filter.Type is not { } type || keys.MayHold(TypeKey(type)));

        bool HasSubject(RecordKey own) => keys.MayHold(SubjectKey(own.ToString()));
    }

    /// <summary>The blob's activities with later renames applied: <c>lead/1</c> may have become <c>client/1</c>.</summary>
    public IEnumerable<StoredRecord> AsOfNow(IEnumerable<StoredRecord> lines)
    {
        var renames = IsRenamed ? Record[RenamesField].ToElement().Deserialize<string[][]>() : null;
        return renames is null ? lines : lines.Select(line =>
        {
            var subject = new Activity(line).Subject;
            var name = renames.Aggregate(subject.Object, (called, rename) => called == rename[0] ? rename[1] : called);
            var draft = new RecordDraft(Activity.Schema, line).With(Activity.SubjectField, $"{subject with { Object = name }}");
            return draft.ToRecord(line.UpdatedAt);
        });
    }

    private static string SubjectKey(string subject) => $"record {subject}";

    private static string TypeKey(string type) => $"type {type}";
}
