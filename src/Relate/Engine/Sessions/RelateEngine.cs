using System.Collections.Concurrent;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Options;
using Relate.Model;
using Relate.Storage;

namespace Relate.Engine;

/// <summary>One instance of the product: a schema, a store, and what it has learned of the store's workspaces.</summary>
internal sealed class RelateEngine
{
    private readonly ConcurrentDictionary<string, Lazy<OpenWorkspace>> workspaces = [];
    private readonly CacheBudget cache;

    public RelateEngine(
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
        Schema = schema;
        Store = store;
        Blobs = blobs;
        Steps = steps;
        Gate = gate;
        Limits = limits.Value;
        Time = time;
        Logger = logger;
        Ids = ids;
        SignInMethods = [.. signInMethods];
        CustomRules = customRules;
        SystemObjects = systemObjects.Distinct().ToDictionary(system => system.Name, StoredObject.OfSystem);
        cache = new CacheBudget(Limits.MaxCacheBytes);
    }

    public RelateSchema Schema { get; }

    public ITableStore Store { get; }

    public IBlobStore Blobs { get; }

    public WriteSteps Steps { get; }

    public ISchemaGate Gate { get; }

    public RelateLimits Limits { get; }

    public TimeProvider Time { get; }

    public ILogger Logger { get; }

    /// <summary>The objects in which features keep their own records.</summary>
    public IReadOnlyDictionary<string, StoredObject> SystemObjects { get; }

    public RecordIds Ids { get; }

    /// <summary>Empty in a host that serves no HTTP, such as the command line.</summary>
    public IReadOnlyList<ISignInMethod> SignInMethods { get; }

    public CustomRules CustomRules { get; }

    /// <summary>The workspaces that this instance has found in the directory. The values mean nothing.</summary>
    public ConcurrentDictionary<string, bool> ListedWorkspaces { get; } = [];

    /// <summary>Starts work for a caller. The workspace's name must have been checked, since it is remembered.</summary>
    public Session Open(Caller caller, string workspace = Workspace.DefaultName) =>
        new(this, workspaces.GetOrAdd(workspace, static (name, engine) => new(() => engine.Create(name)), this).Value, caller);

    private OpenWorkspace Create(string name) =>
        new(new WorkspaceStorage(Store, name, cache, Time), new CatalogReader(Schema));
}

/// <summary>What an instance keeps for each workspace that it has served.</summary>
internal sealed record OpenWorkspace(WorkspaceStorage Storage, CatalogReader Catalogs);
