using System.Text.Json;
using Relate.Engine;
using Relate.Lists;
using Relate.Model;
using Relate.Users;

namespace Relate.Migrations;

/// <summary>
/// Checks each migrated record against the new schema's types, refs and unique keys, and gives it its stored form. Rule strings
/// such as <c>max:140</c> are not checked, since they apply only to what callers send.
/// </summary>
internal sealed class Conformer(MigrationScope scope, Census census, NamedThings named, RelateLimits limits, DateTimeOffset now)
{
    /// <summary>The id of the record that has taken each unique row, by the row's key.</summary>
    private readonly Dictionary<string, string> uniqueRows = [];

    /// <summary>Whether an error from this class is the record's fault.</summary>
    public static bool IsMisfit(Exception error) => error is FormatException or InvalidOperationException or ArgumentException;

    /// <summary>What the record will have in one attribute.</summary>
    public Value ValueOf(ObjectSchema schema, Field attribute, MigrationRecord record) =>
        ValueOf(schema, attribute, record, JsonText.Parse(MigrationRecord.Bytes(record.Json)));

    /// <returns>The stored record itself if nothing differs from it.</returns>
    /// <exception cref="FormatException">The record does not fit.</exception>
    public StoredRecord Conform(ObjectSchema schema, MigrationRecord record)
    {
        if (record.Fields.FirstOrDefault(name => schema.FindAttribute(name) is null) is { } unknown)
        {
            throw new FormatException(
                $"It would keep a value in {Quote.Text(unknown)}, which {schema} does not have. Rename or drop that.");
        }

        var json = JsonText.Parse(MigrationRecord.Bytes(record.Json));
        var values = schema.Attributes.Select(attribute => (Field: attribute, Value: ValueOf(schema, attribute, record, json)))
            .Where(pair => !pair.Value.IsMissing).ToList();
        var revision = record.Stored?.Revision ?? 0;
        var stored = record.Stored is { } before && IsSame(before, values) ? before : Write(json, revision + 1, values);
        if (stored != record.Stored && !schema.IsBookkeeping && stored.Json.Length > limits.MaxRecordBytes)
        {
            var setting = RelateLimits.SettingOf(nameof(limits.MaxRecordBytes));
            throw new FormatException($"It would be {stored.Json.Length} bytes, and {setting} is {limits.MaxRecordBytes}.");
        }

        TakeUniqueRows(schema, stored);
        CheckSavedFilter(schema, stored);

        // Roles are not checked in an empty workspace. It migrates on its first request, so a refusal would lock out the admin
        // who could correct the role.
        if (schema == RoleStore.Schema && scope.Populated.Count > 0)
        {
            StoredRole.Of(record).RequireFit(scope.Schema, scope.Examined);
        }

        return stored;
    }

    private static bool IsSame(StoredRecord before, List<(Field Field, Value Value)> values) =>
        before.ToElement() is var json
        && json.GetPropertyCount() == Field.BuiltIn.Count + values.Count
        && values.TrueForAll(
            pair => Value.OfJson(json.Optional(pair.Field.Name)) == Value.OfJson(JsonText.Write(pair.Value.WriteTo)));

    /// <summary><c>updatedAt</c> stays, since nobody edited the record. <c>_rev</c> rises, since its ETag must.</summary>
    private static StoredRecord Write(JsonElement json, long revision, List<(Field Field, Value Value)> values)
    {
        var builtIn = Field.BuiltIn
            .Select(field => (field, field == Field.Revision ? revision : Parse(field, json.Optional(field.Name))))
            .ToList();
        return new StoredRecord(JsonText.WriteObject(writer =>
        {
            foreach (var (field, value) in builtIn.Concat(values))
            {
                writer.WritePropertyName(field.Utf8Name);
                value.WriteTo(writer);
            }
        }));
    }

    private static Value Parse(Field field, JsonElement json) =>
        json.IsMissing() ? Value.Missing
        : field.Type.TryParse(json, out var value) ? value
        : throw new FormatException(
            $"Its {field} would be {Quote.Shorten(json.GetRawText())}. {RecordValidator.Mistyped(field).Message}");

    private Value ValueOf(ObjectSchema schema, Field attribute, MigrationRecord record, JsonElement json)
    {
        var value = Parse(attribute, json.Optional(attribute.Name));

        // The engine's own objects refer to each other, as a client does to its user. The census does not count those.
        if (!schema.IsSystem && attribute.Reference is { } reference)
        {
            value = attribute.Type.Holding(attribute.Type.ItemsOf(value)
                .Select(item => census.TargetOf(reference, item) is { } target ? Follow(attribute, target) : item));
        }

        if (attribute.IsMany && limits.HasTooMany(attribute.Type.ItemsOf(value).Count, record.Stored?.ItemsOf(attribute).Count))
        {
            var setting = RelateLimits.SettingOf(nameof(limits.MaxManyValues));
            throw new FormatException($"Its {attribute} would have too many values: {setting} is {limits.MaxManyValues}.");
        }

        if (value.IsMissing && record.Stored is null && attribute.Rules is { } rules)
        {
            value = rules.DefaultOf(attribute, now, callerId: null);
        }

        return RecordValidator.Check(attribute, value) is { } issue
            ? throw new FormatException(
                value.IsMissing ? issue.Message : $"Its {attribute} would be {Quote.Text($"{value}")}. {issue.Message}")
            : attribute.NamesUsers ? WithKnownUsers(schema, attribute, record, value)
            : attribute.Type.Item is FileType ? WithFileDetails(attribute, record, value)
            : value;
    }

    /// <summary>An id that the record held as a user already may be that of a deleted one, and stays.</summary>
    private Value WithKnownUsers(ObjectSchema schema, Field attribute, MigrationRecord record, Value value) =>
        named.StrangerAmong(attribute.Type.ItemsOf(value).Except(HeldBefore(record, old => old.Users)), schema, attribute)
            is { IsMissing: false } stranger
            ? throw new FormatException(
                $"Its {attribute} would be {Quote.Text(stranger.Text)}, and there is no such user or key.")
            : value;

    /// <summary>A file that the record held already keeps the content type that its uploader gave.</summary>
    private Value WithFileDetails(Field attribute, MigrationRecord record, Value value)
    {
        var held = HeldBefore(record, old => old.Blobs).Select(NamedFile.Read).ToList();
        return attribute.Type.Holding(attribute.Type.ItemsOf(value).Select(item => Complete(NamedFile.Read(item)!).ToValue()));

        NamedFile Complete(NamedFile file) => held.Find(other => other?.Hash == file.Hash) is { } same
            ? same with { Name = file.Name }
            : named.Complete(file)
                ?? throw new FormatException($"Its {attribute} would name {file.Hash}, and there is no such blob.");
    }

    /// <summary>The values that the stored record has in some attributes of the stored schema.</summary>
    private IEnumerable<Value> HeldBefore(MigrationRecord record, Func<ObjectSchema, IReadOnlyList<Field>> attributesOf) =>
        record.Origin is { } origin && scope.Catalog.Objects.GetValueOrDefault(origin) is { } old
            ? attributesOf(old.Schema).SelectMany(attribute => record.Stored!.ItemsOf(attribute))
            : [];

    private Value Follow(Field attribute, RecordKey target)
    {
        var reference = attribute.Reference!;
        return census.IsRemoved(target) && reference.OnDelete == OnDelete.SetNull ? Value.Missing
            : census.IsRemoved(target) && reference.OnDelete == OnDelete.Restrict
                ? throw new FormatException(
                    $"Its {attribute} restricts the removal of the {target.Object} {Quote.Text(target.Id)}.")
            : reference.IsEnforced && !census.Exists(target)
                ? throw new FormatException(
                    $"Its {attribute} would be {Quote.Text(target.Id)}, and there is no such {target.Object}.")
            : reference.ValueOf(target);
    }

    private void TakeUniqueRows(ObjectSchema schema, StoredRecord record)
    {
        foreach (var key in schema.Indexes.Where(index => index.Kind.IsUnique))
        {
            var origin = schema.Lineage.Last(kin => kin.Indexes.Contains(key));
            var index = new StoredIndex(origin.Name, string.Join(',', key.Columns), key, IndexState.Ready);
            if (Array.Find(index.KeysOf(record), row => !uniqueRows.TryAdd(row, record.Id)) is { } taken)
            {
                throw new FormatException($"It would have the same {string.Join(" and ", key.Columns)} as {uniqueRows[taken]}.");
            }
        }
    }

    private void CheckSavedFilter(ObjectSchema schema, StoredRecord record)
    {
        if (schema != SavedList.Schema || new SavedList(record) is not { IsStatic: false } list
            || !(scope.Examined.Contains(list.ObjectName) || list.CrossesRelations)
            || scope.Schema.FindObject(list.ObjectName) is not { } listed)
        {
            return;
        }

        try
        {
            new FilterReader(listed, limits) { Relations = scope.Schema }
                .Read(record[SavedList.FilterField].ToElement(), "filter");
        }
        catch (RelateException error)
        {
            throw new FormatException(
                $"The filter of this list would no longer work. Change or delete the list. {error.Message}");
        }
    }
}
