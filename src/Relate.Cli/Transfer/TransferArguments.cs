using System.CommandLine;
using Relate.Model;

namespace Relate.Cli;

/// <summary>The object and the files that the commands which move data are given.</summary>
internal static class TransferArguments
{
    /// <summary>In place of a path, standard input or output.</summary>
    public const string Pipe = "-";

    public static Argument<string> NewObject() => new("object") { Description = "The object, by its name or its plural." };

    public static ObjectSchema FindObject(this CommandContext context, Argument<string> argument)
    {
        var (schema, word) = (context.Session.Engine.Schema, context.Arguments.GetRequiredValue(argument));
        return schema.Objects.FirstOrDefault(known => known.Plural == word) ?? schema.RequireObject(word, argument.Name);
    }

    /// <summary>Opens the file for sharing, because a spreadsheet program may still have it open.</summary>
    public static Stream OpenInput(string path) =>
        path == Pipe ? Console.OpenStandardInput()
        : File.Exists(path) ? new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite)
        : throw new CommandException($"There is no file {path}.");

    /// <summary>Writes to a temporary file and renames it at the end, so a failure leaves an earlier file as it was.</summary>
    public static async Task<T> WriteOutputAsync<T>(string path, Func<Stream, Task<T>> write)
    {
        if (path == Pipe)
        {
            await using var output = Console.OpenStandardOutput();
            return await write(output);
        }

        if (!Directory.Exists(Path.GetDirectoryName(Path.GetFullPath(path))) || Directory.Exists(path))
        {
            throw new CommandException($"{path} cannot be written: it must name a file in a folder that exists.");
        }

        var partial = $"{path}.{Environment.ProcessId}.partial";
        try
        {
            T result;
            await using (var file = File.Create(partial))
            {
                result = await write(file);
                file.Flush(flushToDisk: true);
            }

            File.Move(partial, path, overwrite: true);
            return result;
        }
        finally
        {
            File.Delete(partial);
        }
    }
}
