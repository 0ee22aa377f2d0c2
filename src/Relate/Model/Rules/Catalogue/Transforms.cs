using System.Buffers.Text;
using System.Text;
using System.Text.Unicode;

namespace Relate.Model;

/// <summary>Change the value that later rules see. Only <c>apply</c> and <c>null</c> change the record.</summary>
internal static class Transforms
{
    public static Dictionary<string, Func<RuleSource, Rule>> All { get; } = new()
    {
        ["trim"] = Plain(value => value.Kind == ValueKind.Text ? value.Text.Trim() : value),
        ["abs"] = Plain(OfNumber(Arithmetic.Abs)),
        ["ceil"] = Plain(OfNumber(Arithmetic.Ceiling)),
        ["floor"] = Plain(OfNumber(Arithmetic.Floor)),
        ["round"] = Plain(OfNumber(Arithmetic.Round)),
        ["mod"] = Remainder,
        ["startOfDay"] = Plain(value => value.AsDate() is { } date ? DateSpan.DayOf(date).Start : value),
        ["endOfDay"] = Plain(value => value.AsDate() is { } date ? DateSpan.DayOf(date).End : value),
        ["filter"] = Plain(WithoutNulls),
        ["base64"] = source => source.Plain(new Rule(RuleKind.Transform, run => new(Encode(run))) { IsEncoding = true }),
        ["unbase64"] = source => source.Plain(new Rule(RuleKind.Transform, run => new(Decode(run))) { IsEncoding = true }),
        ["apply"] = source => source.Plain(new Rule(RuleKind.Store, run => new(Store(run, run.Value)))),
        ["null"] = source => source.Plain(new Rule(RuleKind.Store, run => new(Store(run, run.Value = Value.Missing)))),
    };

    private static Func<RuleSource, Rule> Plain(Func<Value, Value> change) => source => source.Plain(Changing(change));

    private static Rule Changing(Func<Value, Value> change) => new(RuleKind.Transform, run =>
    {
        run.Value = change(run.Value);
        return default;
    });

    private static Func<Value, Value> OfNumber(Func<ExactNumber, ExactNumber> change) =>
        value => value.AsNumber() is { } number ? change(number) : value;

    private static Rule Remainder(RuleSource source) =>
        source.Number(source.Required("10")) is { Significand.IsZero: false } divisor
            ? Changing(OfNumber(number => Arithmetic.Remainder(number, divisor)))
            : throw source.Fault("cannot divide by zero.");

    private static Value WithoutNulls(Value value) => value switch
    {
        _ when value.IsArray() => Value.OfJson(JsonText.Write(writer =>
            writer.WriteArray(value.ToElement().EnumerateArray().Where(item => !item.IsMissing())))),
        _ when value.IsObject() => Value.OfJson(JsonText.Write(writer =>
            writer.WriteObject(value.ToElement().EnumerateObject().Where(entry => !entry.Value.IsMissing())))),
        _ => value,
    };

    /// <summary>Each encoding makes the text a third longer, so a chain of them must be stopped somewhere.</summary>
    private static string? Encode(RuleRun run)
    {
        var bytes = Encoding.UTF8.GetBytes(run.Value.ToString());
        run.Value = Convert.ToBase64String(bytes);
        return bytes.Length > run.Record.Host.Limits.MaxRecordBytes ? Rule.Demand("is too long to be encoded") : null;
    }

    private static string? Decode(RuleRun run)
    {
        var text = run.Value.ToString();
        if (!Base64.IsValid(text) || Convert.FromBase64String(text) is var bytes && !Utf8.IsValid(bytes))
        {
            return Rule.Demand("must be UTF-8 text in Base64");
        }

        run.Value = Encoding.UTF8.GetString(bytes);
        return null;
    }

    private static string? Store(RuleRun run, Value value)
    {
        // Reading it back proves that a number which was worked out is one that can be stored.
        var stored = value.As(run.Field.Type);
        if (!value.IsMissing && (stored.IsMissing || !run.Field.Type.TryParse(stored.ToJson(), out _)))
        {
            return Rule.Demand($"must be {run.Field.Type.Expected}");
        }

        run.Record.Draft[run.Field] = stored;
        return null;
    }
}
