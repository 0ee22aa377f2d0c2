using System.Runtime.ExceptionServices;

namespace Relate.Model;

/// <summary>Reads what follows a ref to several objects. It is enough that one of them has what is named.</summary>
internal static class PathTargets
{
    /// <summary>What <paramref name="read"/> gives for each step that it suits. If it suits none, its first fault is thrown.</summary>
    public static List<T> ThatHave<T>(this IReadOnlyList<PathStep> steps, Func<PathStep, T> read)
    {
        var found = new List<T>();
        ExceptionDispatchInfo? fault = null;
        foreach (var step in steps)
        {
            try
            {
                found.Add(read(step));
            }
            catch (RecordValidationException error) when (steps.Count > 1)
            {
                fault ??= ExceptionDispatchInfo.Capture(error);
            }
        }

        if (found.Count == 0)
        {
            fault?.Throw();
        }

        return found;
    }
}
