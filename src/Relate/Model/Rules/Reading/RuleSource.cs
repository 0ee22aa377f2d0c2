namespace Relate.Model;

/// <summary>One rule as it was written. What is wrong with it is thrown as a <see cref="FormatException"/>.</summary>
/// <param name="Chain">The chain that it is part of.</param>
/// <param name="Subject">The field that it tests, which within a condition need not be the chain's.</param>
/// <param name="Name">Its name.</param>
/// <param name="Argument">What follows the colon, if there is one.</param>
internal sealed record RuleSource(ChainReader Chain, Field Subject, string Name, string? Argument)
{
    public ObjectSchema Owner => Chain.Owner;

    public FormatException Fault(string demand) => new($"{Name} {demand}");

    /// <param name="example">Arguments that would do.</param>
    public string Required(string example) =>
        Argument is { Length: > 0 } ? Argument : throw Fault($"needs an argument, as in {Name}:{example}.");

    public List<string> Items(string example, int least = 1, int most = int.MaxValue) =>
        (least == 0 && Argument is null ? [] : RuleText.Items(Required(example))) is var items
        && items.Count >= least && items.Count <= most
            ? items
            : throw Fault($"has too {(items.Count < least ? "few" : "many")} arguments. Write it as {Name}:{example}.");

    /// <summary>For a rule that takes no argument.</summary>
    public Rule Plain(Rule rule) => Argument is null ? rule : throw Fault("takes no argument.");

    public ExactNumber Number(string text) =>
        ExactNumber.TryParse(text, out var number) ? number : throw Fault($"needs a number, and not {Quote.Text(text)}.");

    /// <summary>Another field of the same record, a change of which then runs the chain too.</summary>
    public Field Sibling(string name)
    {
        var field = FieldOf(Owner, name);
        Chain.Reads.Add(field);
        return field;
    }

    public List<Field> Siblings() => Items("firstField,secondField").ConvertAll(Sibling);

    public Field FieldOf(ObjectSchema schema, string name) => schema.FindField(name) ?? throw Fault(
        $"names {Quote.Text(name)}, which {schema} does not have. {Quote.Suggestion(name, schema.FieldNames)}");

    /// <summary>An object, by its name or its plural.</summary>
    public ObjectSchema Object(string name) =>
        Chain.Objects.FirstOrDefault(schema => schema.Name == name || schema.Plural == name) ?? throw Fault(
            $"names {Quote.Text(name)}, which is no object. {Quote.Suggestion(name, Chain.Objects.Select(known => known.Name))}");
}
