namespace Relate.Sdk;

internal sealed class HookRemoval(Action remove) : IDisposable
{
    public void Dispose() => remove();
}
