using Relate.Engine;

namespace Relate.Cli;

/// <summary>Gives a new store its first records.</summary>
internal static class Seed
{
    public static async Task RunAsync(RelateEngine engine, string file, CancellationToken cancellationToken)
    {
        var batch = JsonInput.Parse(await File.ReadAllBytesAsync(file, cancellationToken), file, field: null, engine.Limits);
        try
        {
            await engine.Open(Caller.Trusted).WriteAsync(
                async work =>
                {
                    if (work.Schema.Objects.All(schema => work.Transaction.Count(schema.Name) == 0))
                    {
                        await Batch.RunAsync(work, Batch.Read(batch, work.Schema, work.Limits));
                    }
                },
                cancellationToken);
        }
        catch (RelateException error) when (error.Index is { } index)
        {
            throw new CommandException($"{file}, operations[{index}]: {error.Message}");
        }
    }
}
