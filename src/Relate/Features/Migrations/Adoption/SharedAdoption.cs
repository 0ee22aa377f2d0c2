using Relate.Engine;

namespace Relate.Migrations;

/// <summary>
/// Lets the requests that find a schema not yet adopted share one attempt, which may have to read many records.
/// </summary>
internal sealed class SharedAdoption
{
    /// <summary>How long a refusal stands before the data is read again.</summary>
    private static readonly TimeSpan RefusalLifetime = TimeSpan.FromSeconds(30);

    private readonly Lock gate = new();
    private Task? attempt;
    private long startedAt;

    public Task AdoptAsync(Session session, CancellationToken cancellationToken)
    {
        var time = session.Engine.Time;
        lock (gate)
        {
            var wasRefused = attempt?.Exception?.InnerException is InvalidSchemaException;
            if (attempt is null || (attempt.IsCompleted && !(wasRefused && time.GetElapsedTime(startedAt) < RefusalLifetime)))
            {
                startedAt = time.GetTimestamp();
                attempt = Task.Run(
                    () => SchemaAdoption.AdoptAsync(session, evenIfOlder: false, CancellationToken.None).AsTask(),
                    CancellationToken.None);
            }

            return attempt.WaitAsync(cancellationToken);
        }
    }
}
