using System.Collections.Concurrent;
using System.Globalization;
using System.Reflection;
using System.Text.RegularExpressions;
using Microsoft.Azure.Functions.Worker.Builder;
using Microsoft.Extensions.Configuration;

namespace Relate.Functions.Tests.Compatibility;

/// <summary>The names of the settings, and for those that are bound to a class also their kinds and defaults.</summary>
internal static partial class SettingPromises
{
    private const BindingFlags Constants = BindingFlags.Static | BindingFlags.Public | BindingFlags.NonPublic;

    public static IEnumerable<Promise> List(IEnumerable<Assembly> libraries) =>
        [.. Bound(libraries), .. ReadByName(), .. OfAzd()];

    /// <summary>Each class of settings names its place in the configuration in a constant, <c>Section</c>.</summary>
    private static IEnumerable<Promise> Bound(IEnumerable<Assembly> libraries) =>
        from type in libraries.SelectMany(library => library.GetTypes())
        let section = type.GetField("Section", Constants)?.GetValue(null) as string
        where section is not null && section.StartsWith("Relate", StringComparison.Ordinal)
        from promise in Describe(section, type, Activator.CreateInstance(type))
        select promise;

    private static IEnumerable<Promise> Describe(string name, Type declared, object? initial)
    {
        var type = Nullable.GetUnderlyingType(declared) ?? declared;
        if (IsSingleValue(type))
        {
            var kinds = type.IsEnum ? Enum.GetNames(type).Select(member => $"may be {member}") : [type.Name];
            var fallback = initial is null ? "nothing" : Convert.ToString(initial, CultureInfo.InvariantCulture);
            return kinds.Append($"defaults to {fallback}").Select(detail => new Promise(name, detail));
        }

        return type.GenericTypeArguments switch
        {
            _ when type.IsSubclassOf(typeof(Delegate)) => [],
            [var item] => [new Promise(name, $"list of {item.Name}")],
            [_, var value] => Describe($"{name}:NAME", value, value == typeof(string) ? null : Activator.CreateInstance(value)),
            _ => SettingsIn(type).SelectMany(property =>
                Describe($"{name}:{property.Name}", property.PropertyType, initial is null ? null : property.GetValue(initial))),
        };
    }

    /// <summary>A single value with no setter is worked out from the others, and is no setting.</summary>
    private static IEnumerable<PropertyInfo> SettingsIn(Type type) => type
        .GetProperties(BindingFlags.Instance | BindingFlags.Public)
        .Where(property => property.CanWrite || !IsSingleValue(property.PropertyType));

    private static bool IsSingleValue(Type type) => type.IsValueType || type == typeof(string);

    /// <summary>What a function app asks its configuration for while it registers its services.</summary>
    private static IEnumerable<Promise> ReadByName()
    {
        var recorder = new Recorder();
        recorder.Set("RelateServiceBus:fullyQualifiedNamespace", "relate.invalid");
        var builder = FunctionsApplication.CreateBuilder([]);
        ((IConfigurationBuilder)builder.Configuration).Add(recorder);
        builder.AddRelate();
        return recorder.Asked.Where(name => OwnName().IsMatch(name)).Select(name => new Promise(name, "is read"));
    }

    private static IEnumerable<Promise> OfAzd() => AzdVariable()
        .Matches(File.ReadAllText(Path.Join(Repository.Root, "infra", "main.bicepparam")))
        .Select(match => new Promise(match.Groups[1].Value, "is read by azd"));

    [GeneratedRegex("^(Relate:.+:|(ConnectionStrings:)?RelateServiceBus|OTEL_EXPORTER_|APPLICATIONINSIGHTS_)")]
    private static partial Regex OwnName();

    [GeneratedRegex(@"readEnvironmentVariable\('(\w+)'")]
    private static partial Regex AzdVariable();

    private sealed class Recorder : ConfigurationProvider, IConfigurationSource
    {
        public ConcurrentQueue<string> Asked { get; } = [];

        public IConfigurationProvider Build(IConfigurationBuilder builder) => this;

        public override bool TryGet(string key, out string? value)
        {
            Asked.Enqueue(key);
            return base.TryGet(key, out value);
        }
    }
}
