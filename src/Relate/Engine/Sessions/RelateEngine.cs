using System.Collections.Concurrent;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Options;
using Relate.Model;
using Relate.Storage;

namespace Relate.Engine;

/// <summary>One instance of the product: a schema, a store, and what it has learned of the store's workspaces.</summary>
internal sealed class RelateEngine(
    RelateSchema schema,
    ITableStore store,
    IBlobStore blobs,
    WriteSteps steps,
    ISchemaGate gate,
    IOptions<RelateLimits> limits,
    TimeProvider time,
    ILogger<RelateEngine> logger,
    RecordIds ids,
    CustomRules customRules,
    IEnumerable<ISignInMethod> signInMethods,
    IEnumerable<ObjectSchema> systemObjects)
{
    private readonly ConcurrentDictionary<string, Lazy<OpenWorkspace>> workspaces = [];
    private readonly CacheBudget cache = new(limits.Value.MaxCacheBytes);

    public RelateSchema Schema => schema;

    public ITableStore Store => store;

    public IBlobStore Blobs => blobs;

    public WriteSteps Steps => steps;

    public ISchemaGate Gate => gate;

    public RelateLimits Limits { get; } = limits.Value;

    public TimeProvider Time => time;

    public ILogger Logger => logger;

    /// <summary>The objects in which features keep their own records.</summary>
    public IReadOnlyDictionary<string, StoredObject> SystemObjects { get; } =
        systemObjects.Distinct().ToDictionary(system => system.Name, StoredObject.OfSystem);

    public RecordIds Ids => ids;

    /// <summary>Empty in a host that serves no HTTP, such as the command line.</summary>
    public IReadOnlyList<ISignInMethod> SignInMethods { get; } = [.. signInMethods];

    public CustomRules CustomRules => customRules;

    /// <summary>Starts work for a caller. The workspace's name must have been checked, since it is remembered.</summary>
    public Session Open(Caller caller, string workspace = Workspace.DefaultName) =>
        new(this, workspaces.GetOrAdd(workspace, static (name, engine) => new(() => engine.Create(name)), this).Value, caller);

    private OpenWorkspace Create(string name) =>
        new(new WorkspaceStorage(Store, name, cache, Time), new CatalogReader(Schema));
}

/// <summary>What an instance keeps for each workspace that it has served.</summary>
internal sealed record OpenWorkspace(WorkspaceStorage Storage, CatalogReader Catalogs);
