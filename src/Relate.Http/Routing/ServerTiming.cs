using Relate.Engine;

namespace Relate.Http;

/// <summary>Tells an accepted caller what their request cost in storage.</summary>
internal static class ServerTiming
{
    public static void Report(HttpResponse response, Session? session)
    {
        if (session is { Cost: var cost, Caller.Accepted: { } policy } && !response.HasStarted)
        {
            // Only an admin is told how many rows were read. That count would reveal how many hidden records match a filter.
            response.Headers.Append(
                "Server-Timing",
                policy.IsAdmin
                    ? $"storage-calls;desc=\"{cost.Calls}\", storage-rows;desc=\"{cost.Rows}\""
                    : $"storage-calls;desc=\"{cost.Calls}\"");
        }
    }
}
