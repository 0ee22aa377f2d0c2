using System.Collections.Immutable;
using Relate.Model;
using Relate.Sdk;

namespace Relate;

/// <summary>This instance's hooks, which hear of every workspace. All instances on one store should have the same ones.</summary>
public sealed class RelateHooks
{
    /// <summary>Only recently removed hooks can still have events on the queue, so older names are forgotten.</summary>
    private const int RemovalsRemembered = 10_000;

    private readonly RelateSchema schema;
    private ImmutableArray<Hook> all = [];
    private ImmutableList<string> removed = [];

    internal RelateHooks(RelateSchema schema) => this.schema = schema;

    /// <summary>In the order in which they were added.</summary>
    internal ImmutableArray<Hook> All => all;

    /// <summary>The hooks of the object that <typeparamref name="T"/> declares or is named after.</summary>
    /// <exception cref="InvalidSchemaException">The schema has no such object, or the class does not fit it.</exception>
    public ObjectHooks<T> For<T>()
        where T : RelateRecord => new(this, RecordMap<T>.For(schema).Schema, Filter.All);

    /// <summary>The hooks of an object, without a class.</summary>
    public ObjectHooks<JsonRecord> For(string objectName) =>
        new(this, RecordMap<JsonRecord>.For(schema, objectName).Schema, Filter.All);

    /// <summary>Removes every hook of this name. What they had not yet handled is dropped.</summary>
    /// <returns>False if there was none.</returns>
    public bool Remove(string name) => Remove(name, hook => hook.Name == name);

    /// <summary>Tells a hook that this instance gave up from one that it never had.</summary>
    internal bool WasRemoved(string name) => removed.Contains(name);

    internal HookRemoval Add(Hook hook)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(hook.Name, "name");
        ImmutableInterlocked.Update(ref all, hooks => hooks.Any(other => Clash(hook, other))
            ? throw new ArgumentException(
                $"There is already a hook named {Quote.Text(hook.Name)} for that event of {hook.Schema}.")
            : hooks.Add(hook));
        return new HookRemoval(() => Remove(hook.Name, hook.Equals));
    }

    /// <summary>Two such hooks would share a lease, and one of them would never run.</summary>
    private static bool Clash(Hook one, Hook other) =>
        one.Name == other.Name
        && one.GetType() == other.GetType()
        && (one.Covers(other.Schema.Name, other.Kind) || other.Covers(one.Schema.Name, one.Kind));

    /// <remarks>The name is noted first, so that no delivery finds the hook neither present nor removed.</remarks>
    private bool Remove(string name, Predicate<Hook> goes)
    {
        ImmutableInterlocked.Update(
            ref removed, names => (names.Count < RemovalsRemembered ? names : names.RemoveAt(0)).Add(name));
        return ImmutableInterlocked.Update(ref all, hooks => hooks.RemoveAll(goes));
    }
}
