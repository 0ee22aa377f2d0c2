using System.Collections.Concurrent;

namespace Relate.Testing;

/// <summary>Remembers what Azure would have refused, so that a test fails even if the product swallows the exception.</summary>
internal sealed class AzureRules
{
    private readonly ConcurrentQueue<string> broken = new();

    public void Require(bool holds, string objection)
    {
        if (!holds)
        {
            broken.Enqueue(objection);
            throw Failure(objection);
        }
    }

    public void ThrowIfAnyBroken()
    {
        if (!broken.IsEmpty)
        {
            throw Failure(string.Join("; ", broken.Distinct()));
        }
    }

    private static InvalidOperationException Failure(string objections) => new($"Not fit for Azure: {objections}.");
}
