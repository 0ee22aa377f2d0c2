namespace Relate.Events;

internal sealed class HookRemoval(Action remove) : IDisposable
{
    public void Dispose() => remove();
}
