using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.DependencyInjection.Extensions;
using Relate.Embedded;
using Relate.Storage;

namespace Relate;

/// <summary>Runs an application on the local disk.</summary>
public static class EmbeddedStoreRegistration
{
    private const string Throwaway = ":memory:";

    /// <summary>How other SQLite libraries name a database. Taken as paths, these would make files with odd names.</summary>
    private static readonly string[] ConnectionStringStarts = ["file:", "Data Source=", "DataSource=", "Filename="];

    /// <summary>
    /// Keeps data in the SQLite file at <paramref name="path"/>, and blobs in a folder beside it whose name adds
    /// <c>-blobs</c>. Both are made when they are missing. Processes on one machine can share them.
    /// The path <c>:memory:</c> gives an empty store that is deleted when the application stops.
    /// </summary>
    public static RelateBuilder UseEmbeddedStore(this RelateBuilder builder, string path)
    {
        ArgumentNullException.ThrowIfNull(builder);
        ArgumentException.ThrowIfNullOrWhiteSpace(path);
        if (path == Throwaway && File.Exists(path))
        {
            throw new ArgumentException(
                $"{Throwaway} means a store that is not kept, but this folder has a file of that name. "
                + $"Write ./{Throwaway} to open that file, or delete it.");
        }

        if (ConnectionStringStarts.Any(start => path.StartsWith(start, StringComparison.OrdinalIgnoreCase)) && !File.Exists(path))
        {
            throw new ArgumentException($"Give the store as a plain path, such as relate.db, or as {Throwaway}.");
        }

        var file = path == Throwaway ? null : Path.GetFullPath(path);
        builder.Services.TryAddSingleton<ThrowawayFolder>();
        builder.Services.Replace(ServiceDescriptor.Singleton<ITableStore>(services => new SqliteTableStore(FileOf(services))));
        builder.Services.Replace(
            ServiceDescriptor.Singleton<IBlobStore>(services => new FolderBlobStore(BlobFolderOf(FileOf(services)))));
        return builder;

        string FileOf(IServiceProvider services) => file ?? services.GetRequiredService<ThrowawayFolder>().StoreFile;
    }

    internal static string BlobFolderOf(string file) => $"{file}-blobs";
}
