using System.ComponentModel;
using System.Diagnostics;

namespace Relate.Testing;

/// <summary>The packages of the root package.json, so that `dotnet test` works in a fresh clone.</summary>
internal static class NodePackages
{
    private static readonly TimeSpan InstallDeadline = TimeSpan.FromMinutes(10);

    /// <summary>Runs `npm ci` unless what is installed matches the lock file. Test processes take turns at it.</summary>
    public static async Task InstallAsync()
    {
        using var deadline = new CancellationTokenSource(InstallDeadline);
        await using var turn = await LockAsync(deadline.Token);
        using var install = StartNode(Path.Join("scripts", "install.mjs"));
        var output = Task.WhenAll(install.StandardOutput.ReadToEndAsync(), install.StandardError.ReadToEndAsync());
        await using (deadline.Token.Register(() => install.Kill(entireProcessTree: true)))
        {
            await install.WaitForExitAsync();
        }

        if (install.ExitCode != 0)
        {
            throw new InvalidOperationException($"`npm ci` failed in {Repository.Root}:\n{string.Concat(await output)}");
        }
    }

    /// <summary>Starts Node in the repository's root, with all three standard streams piped.</summary>
    public static Process StartNode(params string[] arguments)
    {
        try
        {
            return Process.Start(new ProcessStartInfo("node", arguments)
            {
                WorkingDirectory = Repository.Root,
                RedirectStandardInput = true,
                RedirectStandardOutput = true,
                RedirectStandardError = true,
            })!;
        }
        catch (Win32Exception error)
        {
            throw new InvalidOperationException("These tests need Node.js 20 or later on the PATH.", error);
        }
    }

    /// <summary>The system frees a file lock when its holder dies, so a killed run blocks nobody.</summary>
    private static async Task<FileStream> LockAsync(CancellationToken cancellationToken)
    {
        var path = Path.Join(Directory.CreateDirectory(Path.Join(Repository.Root, "artifacts")).FullName, "npm.lock");
        while (true)
        {
            try
            {
                return File.Open(path, FileMode.OpenOrCreate, FileAccess.Write, FileShare.None);
            }
            catch (IOException)
            {
                await Task.Delay(100, cancellationToken);
            }
        }
    }
}
