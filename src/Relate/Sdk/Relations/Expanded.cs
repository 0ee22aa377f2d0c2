using System.Linq.Expressions;
using Relate.Expanding;
using Relate.Model;
using Relate.Sdk;

namespace Relate;

/// <summary>A record, and the related records that were read with it.</summary>
public sealed class Expanded<T>
    where T : RelateRecord
{
    private readonly RelateSchema schema;
    private readonly ShapedRecord shaped;

    internal Expanded(RelateSchema schema, RecordMap<T> map, ExpandedItem item)
    {
        this.schema = schema;
        shaped = item.Shaped;
        Record = map.Read(shaped.Record);
        Relationship = item.Relationship is { } edge ? new RecordRelationship(edge.Record) : null;
    }

    /// <summary>The record itself. Its refs hold ids as ever, so it can be changed and stored.</summary>
    public T Record { get; }

    /// <summary>The relationship that led to the record, if it was reached by one.</summary>
    public RecordRelationship? Relationship { get; }

    /// <summary>The record that a ref leads to. Null if there is none, or it is no <typeparamref name="TOther"/>.</summary>
    public Expanded<TOther>? One<TOther>(Expression<Func<T, string?>> reference)
        where TOther : RelateRecord => One<TOther>(LambdaFields.NameOf(reference));

    /// <summary>The record that a relation leads to. Null if there is none, or it is no <typeparamref name="TOther"/>.</summary>
    /// <exception cref="InvalidOperationException">The relation was not expanded, or has led to several.</exception>
    public Expanded<TOther>? One<TOther>(string relation)
        where TOther : RelateRecord => Many<TOther>(relation).SingleOrDefault();

    /// <summary>The records that a ref with <c>many</c> leads to, in the order of its array.</summary>
    public IReadOnlyList<Expanded<TOther>> Many<TOther>(Expression<Func<T, IEnumerable<string>?>> references)
        where TOther : RelateRecord => Many<TOther>(LambdaFields.NameOf(references));

    /// <summary>The records of the class <typeparamref name="TOther"/> that a relation leads to, newest first.</summary>
    /// <exception cref="InvalidOperationException">The relation was not expanded.</exception>
    public IReadOnlyList<Expanded<TOther>> Many<TOther>(string relation)
        where TOther : RelateRecord =>
    [
        .. from item in ExpansionOf(relation)?.Items ?? []
           where item.Shaped.Record.ObjectName != UserType.Shown.Name
        let own = item.Shaped.Record.ObjectName!
           let map = typeof(TOther) == typeof(JsonRecord) ? RecordMap<TOther>.For(schema, own) : RecordMap<TOther>.For(schema)
           where map.Schema.Member(own).Name == own
           select new Expanded<TOther>(schema, map, item),
    ];

    /// <summary>The user or key that a <c>user</c> attribute names. Null if it is empty, or the user has been deleted.</summary>
    /// <exception cref="InvalidOperationException">The attribute was not expanded.</exception>
    public UserName? User(Expression<Func<T, string?>> attribute) => Users(LambdaFields.NameOf(attribute)).SingleOrDefault();

    /// <summary>The users and keys that a <c>user</c> attribute names, in its order, without the deleted ones.</summary>
    /// <exception cref="InvalidOperationException">The attribute was not expanded.</exception>
    public IReadOnlyList<UserName> Users(string attribute) =>
    [
        .. from item in ExpansionOf(attribute)?.Items ?? []
        let user = item.Shaped.Record
        where user.ObjectName == UserType.Shown.Name
        select new UserName(user.Id, user[UserType.NameField].Text),
    ];

    /// <summary>How many records a relation leads to, of those that the caller may see.</summary>
    /// <exception cref="InvalidOperationException">The relation was not counted.</exception>
    public long CountOf(string relation) => shaped.Projection.Counts(relation)
        ? shaped.Counts.GetValueOrDefault(relation)
        : throw new InvalidOperationException($"{Quote.Text(relation)} was not counted. Name it in WithCounts.");

    /// <summary>True if the relation has more records than <see cref="RelateLimits.MaxExpandBreadth"/> let it bring.</summary>
    public bool IsTruncated(string relation) => ExpansionOf(relation)?.IsTruncated ?? false;

    private Expansion? ExpansionOf(string relation) => shaped.Projection.Expands(relation)
        ? shaped.Find(relation)
        : throw new InvalidOperationException($"{Quote.Text(relation)} was not expanded. Name it in Expand.");
}
