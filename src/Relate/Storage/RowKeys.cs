using System.Globalization;

namespace Relate.Storage;

/// <summary>The keys of a workspace's partition. docs/storage.md describes each kind of row.</summary>
internal static class RowKeys
{
    /// <summary>Ends a part of a key. It sorts below all that a part can hold, so a shorter part comes first.</summary>
    public const char Separator = '!';

    /// <summary>Ends a part that is in descending order. It sorts above all that a part can hold.</summary>
    public const char DescendingSeparator = '~';

    public const string Head = "head";
    public const string Catalog = "catalog";
    public const string Removed = "removed";
    public const string MigrationLease = "migrationLease";
    public const string StagedPrefix = "staged!";
    public const string LogPrefix = "log!";
    public const string IntentPrefix = "intent!";
    public const string PartPrefix = "part!";
    public const string RecordPrefix = "r!";
    public const string CounterPrefix = "seq!";
    public const string IndexPrefix = "x!";

    public static string Log(long sequence) => string.Create(CultureInfo.InvariantCulture, $"{LogPrefix}{sequence:D16}");

    public static long SequenceOf(string logKey) => long.Parse(logKey.AsSpan(LogPrefix.Length), CultureInfo.InvariantCulture);

    public static string Intent(string commitId) => IntentPrefix + commitId;

    public static string Parts(string commitId) => $"{PartPrefix}{commitId}!";

    public static string Part(string commitId, int number) =>
        string.Create(CultureInfo.InvariantCulture, $"{Parts(commitId)}{number:D5}");

    public static string Records(string objectName) => $"{RecordPrefix}{objectName}!";

    public static string Record(string objectName, string id) => $"{RecordPrefix}{objectName}!{id}";

    public static string Index(string objectName, string indexId) => $"{IndexPrefix}{objectName}!{indexId}!";

    /// <summary>The object whose record is stored under <paramref name="key"/>, or null for any other row.</summary>
    public static string? ObjectOf(string key) =>
        key.StartsWith(RecordPrefix, StringComparison.Ordinal)
            ? key[RecordPrefix.Length..key.IndexOf(Separator, RecordPrefix.Length)]
            : null;
}
