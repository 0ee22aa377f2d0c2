namespace Relate.Cli;

/// <summary>Reports at once and in order, where <see cref="Progress{T}"/> would queue each report on the thread pool.</summary>
internal sealed class InlineProgress<T>(Action<T> report) : IProgress<T>
{
    public void Report(T value) => report(value);
}
