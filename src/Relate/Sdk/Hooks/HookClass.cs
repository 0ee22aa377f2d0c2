using Microsoft.Extensions.DependencyInjection;

namespace Relate.Sdk;

internal static class HookClass
{
    /// <summary>Takes the class from the scope if it is registered, and otherwise makes one for this call.</summary>
    public static async Task RunAsync<TEvent>(Type type, IServiceProvider scope, TEvent e, CancellationToken cancellationToken)
    {
        var registered = scope.GetService(type);
        var made = registered is null ? ActivatorUtilities.CreateInstance(scope, type) : null;
        try
        {
            await ((IHook<TEvent>)(registered ?? made)!).HandleAsync(e, cancellationToken).ConfigureAwait(false);
        }
        finally
        {
            if (made is IAsyncDisposable disposable)
            {
                await disposable.DisposeAsync().ConfigureAwait(false);
            }
            else
            {
                (made as IDisposable)?.Dispose();
            }
        }
    }
}
