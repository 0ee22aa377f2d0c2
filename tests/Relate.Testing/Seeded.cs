using System.Globalization;
using CsCheck;

namespace Relate.Testing;

/// <summary>
/// Runs a property on the same cases every time. With RELATE_FUZZ set to a number, it runs that many times as many, from a
/// new seed. A failure names the seed of its case.
/// </summary>
internal static class Seeded
{
    private static readonly int? Fuzz =
        int.TryParse(Environment.GetEnvironmentVariable("RELATE_FUZZ"), CultureInfo.InvariantCulture, out var factor)
            ? factor
            : null;

    public static void Check<T>(this Gen<T> cases, int count, Action<T> property)
    {
        foreach (var seed in Seeds(count))
        {
            cases.Sample(property, seed: seed, iter: 1, threads: 1);
        }
    }

    public static async Task CheckAsync<T>(this Gen<T> cases, int count, Func<T, Task> property)
    {
        foreach (var seed in Seeds(count))
        {
            await cases.SampleAsync(property, seed: seed, iter: 1, threads: 1);
        }
    }

    private static IEnumerable<string> Seeds(int count)
    {
        var source = new PCG(stream: 1, seed: Fuzz is null ? 2024UL : (ulong)Random.Shared.NextInt64());
        return Enumerable.Range(0, count * (Fuzz ?? 1)).Select(_ => new PCG(stream: 1, seed: source.Next64()).ToString());
    }
}
