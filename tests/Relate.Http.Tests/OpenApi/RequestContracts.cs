using System.Text.Json;

namespace Relate.Http.Tests.OpenApi;

/// <summary>Asks a served document about requests, which are written as in <c>"PATCH /people/{id}"</c>.</summary>
internal static class RequestContracts
{
    public static async Task<ApiContract> ContractAsync(this ApiClient api) =>
        new((await api.MustAsync("GET /openapi.json")).Bytes);

    public static JsonElement BodyOf(this ApiContract contract, string route) =>
        contract.Document.GetProperty("paths").GetProperty(route.Split(' ')[1])
            .GetProperty(route.Split(' ')[0].ToLowerInvariant())
            .GetProperty("requestBody").GetProperty("content").GetProperty("application/json");

    public static bool Accepts(this ApiContract contract, string route, string body) =>
        contract.FaultOf(contract.BodyOf(route).GetProperty("schema"), JsonElement.Parse(body)) is null;
}
