using System.Diagnostics;
using System.Text.Json.Nodes;
using Relate.Functions.Tests.StandIn.Rpc;

namespace Relate.Functions.Tests.StandIn;

/// <summary>A function as its worker describes it.</summary>
internal sealed class WorkerFunction
{
    private readonly FunctionMetadata metadata;

    public WorkerFunction(FunctionMetadata described)
    {
        var bindings = described.RawBindings.Select(raw => JsonNode.Parse(raw)!).ToList();
        Trigger = bindings.Single(binding => binding["type"]!.ToString().EndsWith("Trigger", StringComparison.Ordinal));

        metadata = described.Clone();
        foreach (var binding in bindings)
        {
            metadata.Bindings[binding["name"]!.ToString()] = new Binding
            {
                Type = binding["type"]!.ToString(),
                Direction = Enum.Parse<Binding.Types.Direction>(binding["direction"]!.ToString(), ignoreCase: true),
            };
        }
    }

    public string Name => metadata.Name;

    /// <summary>The trigger's binding: its <c>type</c>, and such as <c>route</c>, <c>queueName</c> or <c>schedule</c>.</summary>
    public JsonNode Trigger { get; }

    public LoadRequest ToLoadRequest() => new() { FunctionId = metadata.FunctionId, Metadata = metadata };

    public InvocationRequest ToInvocation(TypedData input) => new()
    {
        InvocationId = Guid.NewGuid().ToString(),
        FunctionId = metadata.FunctionId,
        Inputs = { new Input { Name = Trigger["name"]!.ToString(), Data = input } },
        TraceContext = new TraceContext
        {
            TraceParent = $"00-{Activity.Current?.TraceId ?? ActivityTraceId.CreateRandom()}-{ActivitySpanId.CreateRandom()}-01",
        },
    };
}
