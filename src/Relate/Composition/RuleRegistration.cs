using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.DependencyInjection.Extensions;
using Relate.Model;

namespace Relate;

/// <summary>Adds validation rules that are written in C#.</summary>
public static class RuleRegistration
{
    /// <summary>Adds a rule that rule strings name as <c>$name</c>.</summary>
    /// <param name="builder">The application.</param>
    /// <param name="name">The name, without the dollar sign.</param>
    /// <param name="check">Gives null if the value is valid, or else the message. It must have no side effects.</param>
    /// <param name="whenMissing">Whether the rule also runs when the attribute has no value.</param>
    public static RelateBuilder AddRule(
        this RelateBuilder builder, string name, Func<RuleContext, string?> check, bool whenMissing = false)
    {
        ArgumentNullException.ThrowIfNull(check);
        return builder.AddAsyncRule(name, context => new(check(context)), whenMissing);
    }

    /// <summary>Adds a rule that rule strings name as <c>$name</c>, and that has to wait for something.</summary>
    /// <inheritdoc cref="AddRule"/>
    public static RelateBuilder AddAsyncRule(
        this RelateBuilder builder, string name, Func<RuleContext, ValueTask<string?>> check, bool whenMissing = false)
    {
        ArgumentNullException.ThrowIfNull(builder);
        ArgumentException.ThrowIfNullOrWhiteSpace(name);
        ArgumentNullException.ThrowIfNull(check);
        var rule = new CustomRule(name.TrimStart(CustomRules.Sigil), check, whenMissing);
        if (builder.Services.Any(service => service.ImplementationInstance is CustomRule other && other.Name == rule.Name))
        {
            throw new ArgumentException($"There is already a rule {Quote.Text(rule.Name)}.", nameof(name));
        }

        builder.Services.AddSingleton(rule);
        return builder;
    }

    internal static void AddCustomRules(this IServiceCollection services)
    {
        services.TryAddSingleton<CustomRules>();
        services.AddHostedService(provider => provider.GetRequiredService<CustomRules>());
    }
}
