namespace Relate.Cli;

/// <summary>A command cannot do as it was asked. The message is all that the user is shown.</summary>
internal sealed class CommandException(string message) : Exception(message);
