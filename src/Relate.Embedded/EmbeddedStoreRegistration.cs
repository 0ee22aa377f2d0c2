using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.DependencyInjection.Extensions;
using Relate.Embedded;
using Relate.Storage;

namespace Relate;

/// <summary>Runs an application on the local disk.</summary>
public static class EmbeddedStoreRegistration
{
    /// <summary>
    /// Keeps data in the SQLite file at <paramref name="path"/>, and blobs in a folder beside it whose name adds
    /// <c>-blobs</c>. Both are made when they are missing. Processes on one machine can share them.
    /// </summary>
    public static RelateBuilder UseEmbeddedStore(this RelateBuilder builder, string path)
    {
        ArgumentNullException.ThrowIfNull(builder);
        ArgumentException.ThrowIfNullOrWhiteSpace(path);
        var file = Path.GetFullPath(path);
        builder.Services.Replace(ServiceDescriptor.Singleton<ITableStore>(_ => new SqliteTableStore(file)));
        builder.Services.Replace(ServiceDescriptor.Singleton<IBlobStore>(_ => new FolderBlobStore(BlobFolderOf(file))));
        return builder;
    }

    internal static string BlobFolderOf(string file) => $"{file}-blobs";
}
