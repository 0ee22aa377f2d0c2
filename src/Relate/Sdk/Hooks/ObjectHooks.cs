using System.Linq.Expressions;
using Relate.Events;
using Relate.Model;
using Relate.Sdk;

namespace Relate;

/// <summary>
/// Adds hooks for one object. Each has a name that must stay the same across instances and deployments, and is removed by
/// disposing what its method returns.
/// </summary>
public sealed class ObjectHooks<T>
    where T : RelateRecord
{
    private readonly RelateHooks hooks;
    private readonly ObjectSchema schema;
    private readonly Filter only;

    internal ObjectHooks(RelateHooks hooks, ObjectSchema schema, Filter only)
    {
        this.hooks = hooks;
        this.schema = schema;
        this.only = only;
    }

    /// <summary>Narrows the hooks to one parent's children, as in <c>Of(deal => deal.Owner, ada.Id)</c>.</summary>
    public ObjectHooks<T> Of(Expression<Func<T, string?>> reference, string parentId) =>
        Of(LambdaFields.NameOf(reference), parentId);

    /// <summary>Narrows the hooks to the records whose ref attribute names a parent, before the change or after it.</summary>
    /// <remarks>A ref to several objects takes <c>object/id</c>.</remarks>
    public ObjectHooks<T> Of(string reference, string parentId)
    {
        ArgumentException.ThrowIfNullOrEmpty(parentId);
        var field = schema.RequireField(reference);
        var type = field.Reference ?? throw new ArgumentException($"{schema}.{reference} is not a ref.", nameof(reference));
        return type.Allows(parentId)
            ? new(hooks, schema, Filter.And(only, Filter.Equal(field, parentId)))
            : throw new ArgumentException($"{schema}.{reference} holds {type.Expected}.", nameof(parentId));
    }

    /// <summary>Runs after each create has been committed, and again until it succeeds.</summary>
    public IDisposable OnCreated(string name, Func<RecordCreated<T>, CancellationToken, Task> handler) =>
        After(name, ChangeKind.Created, committed => new(committed), handler);

    /// <summary>Runs after each update that changed something has been committed, and again until it succeeds.</summary>
    public IDisposable OnUpdated(string name, Func<RecordUpdated<T>, CancellationToken, Task> handler) =>
        After(name, ChangeKind.Updated, committed => new(committed), handler);

    /// <summary>Runs after each delete has been committed, and again until it succeeds.</summary>
    public IDisposable OnDeleted(string name, Func<RecordDeleted<T>, CancellationToken, Task> handler) =>
        After(name, ChangeKind.Deleted, committed => new(committed), handler);

    /// <summary>Runs in each create's transaction, before validation, and may change the record or refuse it.</summary>
    public IDisposable OnCreating(string name, Func<RecordCreating<T>, CancellationToken, Task> handler) =>
        Before(name, ChangeKind.Created, pending => new(pending), handler);

    /// <summary>Runs in each update's transaction, before validation, and may change the record or refuse it.</summary>
    public IDisposable OnUpdating(string name, Func<RecordUpdating<T>, CancellationToken, Task> handler) =>
        Before(name, ChangeKind.Updated, pending => new(pending), handler);

    /// <summary>Runs in each delete's transaction, and may refuse it.</summary>
    public IDisposable OnDeleting(string name, Func<RecordDeleting<T>, CancellationToken, Task> handler) =>
        Before(name, ChangeKind.Deleted, pending => new(pending), handler);

    /// <summary>Adds a class for each event of these records that it implements <see cref="IHook{TEvent}"/> for.</summary>
    /// <param name="name">By default the class's own, without its namespace.</param>
    public IDisposable Add<THook>(string? name = null)
        where THook : class
    {
        name ??= typeof(THook).Name;
        IDisposable?[] candidates =
        [
            AddIfHandled<RecordCreated<T>>(OnCreated, e => e.Services),
            AddIfHandled<RecordUpdated<T>>(OnUpdated, e => e.Services),
            AddIfHandled<RecordDeleted<T>>(OnDeleted, e => e.Services),
            AddIfHandled<RecordCreating<T>>(OnCreating, e => e.Services),
            AddIfHandled<RecordUpdating<T>>(OnUpdating, e => e.Services),
            AddIfHandled<RecordDeleting<T>>(OnDeleting, e => e.Services),
        ];
        return candidates.OfType<IDisposable>().ToList() is [_, ..] added
            ? new HookRemoval(() => added.ForEach(hook => hook.Dispose()))
            : throw new ArgumentException($"{typeof(THook).Name} implements IHook for no event of {typeof(T).Name}.");

        IDisposable? AddIfHandled<TEvent>(
            Func<string, Func<TEvent, CancellationToken, Task>, IDisposable> add, Func<TEvent, IServiceProvider> scopeOf) =>
            typeof(THook).IsAssignableTo(typeof(IHook<TEvent>))
                ? add(name, (e, token) => HookClass.RunAsync(typeof(THook), scopeOf(e), e, token))
                : null;
    }

    private HookRemoval After<TEvent>(
        string name, ChangeKind kind, Func<CommittedChange, TEvent> eventOf, Func<TEvent, CancellationToken, Task> handler)
    {
        ArgumentNullException.ThrowIfNull(handler);
        return hooks.Add(new AfterHook(name, schema, kind, only, (committed, token) => handler(eventOf(committed), token)));
    }

    private HookRemoval Before<TEvent>(
        string name, ChangeKind kind, Func<PendingChange, TEvent> eventOf, Func<TEvent, CancellationToken, Task> handler)
    {
        ArgumentNullException.ThrowIfNull(handler);
        return hooks.Add(new BeforeHook(name, schema, kind, only, async (pending, token) =>
        {
            var e = eventOf(pending);
            await handler(e, token).ConfigureAwait(false);
            (e as RecordSaving<T>)?.ApplyToDraft();
        }));
    }
}
