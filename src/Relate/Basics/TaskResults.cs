namespace Relate;

/// <summary>Gives work that returns nothing a dummy result, so that it can be passed where a result is expected.</summary>
internal static class TaskResults
{
    public static async Task<bool> ThenTrue(this Task task)
    {
        await task.ConfigureAwait(false);
        return true;
    }

    public static async ValueTask<bool> ThenTrue(this ValueTask task)
    {
        await task.ConfigureAwait(false);
        return true;
    }
}
