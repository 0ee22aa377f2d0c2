using System.Text;
using System.Text.Json;
using Relate.Events;
using Relate.Storage;

namespace Relate.Sdk;

/// <summary>What the log says of a transaction that hooks are to hear of.</summary>
/// <param name="Depth">How many hooks in a row led to it, so that a chain is counted across instances and retries.</param>
/// <param name="Owed">
/// The types of event that each of the writer's hooks heard, by its name, so that an instance can tell that it lacks one.
/// </param>
internal sealed record HookTag(int Depth, Dictionary<string, HashSet<string>> Owed)
{
    public static HookTag Parse(string tag) => JsonSerializer.Deserialize<HookTag>(tag, JsonSerializerOptions.Web)!;

    public IEnumerable<string> NamesOwed(RecordChange change) =>
        Owed.Where(hook => hook.Value.Contains(change.Type)).Select(hook => hook.Key);

    public override string ToString() => Encoding.UTF8.GetString(Ledger.Encode(this));
}
