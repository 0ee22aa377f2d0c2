namespace Relate.Cli;

internal static class ExitCodes
{
    public const int Done = 0;
    public const int Failed = 1;

    /// <summary>What a shell reports for Ctrl+C.</summary>
    public const int Interrupted = 130;
}
