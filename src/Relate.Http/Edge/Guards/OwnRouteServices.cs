using System.Text.Json;
using System.Text.Json.Serialization;
using Microsoft.AspNetCore.Http.Json;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Options;
using Relate.Storage;

namespace Relate.Http;

/// <summary>
/// The application's services as its own routes see them. ASP.NET Core has one set of JSON and binding options for a whole
/// application, and Relate must not change those for the endpoints that it does not serve. So these two are swapped here.
/// </summary>
internal sealed class OwnRouteServices(IServiceProvider inner, IOptions<JsonOptions> json) : IKeyedServiceProvider
{
    /// <summary>A parameter that cannot be bound then gives an error that names it, and not an empty 400.</summary>
    private static readonly IOptions<RouteHandlerOptions> Binding =
        Options.Create(new RouteHandlerOptions { ThrowOnBadRequest = true });

    public static OwnRouteServices For(IServiceProvider application)
    {
        // The first converter for a type wins, so one that the application has registered still does.
        var json = application.GetRequiredService<IOptionsFactory<JsonOptions>>().Create(Options.DefaultName);
        json.SerializerOptions.Converters.Add(new InstantConverter());
        json.SerializerOptions.Converters.Add(new DateTimeConverter());
        return new OwnRouteServices(application, Options.Create(json));
    }

    /// <summary>Wraps the services of one request, with the same JSON and binding options.</summary>
    public OwnRouteServices Around(IServiceProvider request) => new(request, json);

    public object? GetService(Type serviceType) =>
        serviceType == typeof(IOptions<JsonOptions>) ? json
        : serviceType == typeof(IOptions<RouteHandlerOptions>) ? Binding
        : inner.GetService(serviceType);

    public object? GetKeyedService(Type serviceType, object? serviceKey) => inner.GetKeyedService(serviceType, serviceKey);

    public object GetRequiredKeyedService(Type serviceType, object? serviceKey) =>
        inner.GetRequiredKeyedService(serviceType, serviceKey);

    /// <summary>A time with no zone is taken as UTC, as it is in a record.</summary>
    private sealed class DateTimeConverter : JsonConverter<DateTime>
    {
        public override DateTime Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
            reader.GetDateTime();

        public override void Write(Utf8JsonWriter writer, DateTime value, JsonSerializerOptions options) =>
            writer.WriteStringValue(
                Instants.Format(value.Kind == DateTimeKind.Unspecified ? DateTime.SpecifyKind(value, DateTimeKind.Utc) : value));
    }
}
