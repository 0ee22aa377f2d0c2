using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.Options;

namespace Relate;

/// <summary>Reads a section into a class of settings. A value that cannot be read fails as one out of range does.</summary>
internal static class SettingsBinder
{
    /// <exception cref="OptionsValidationException">A value is of the wrong type, or stands where a list belongs.</exception>
    public static void Bind(IConfiguration section, object settings)
    {
        if (UnnumberedLists(section, settings.GetType()).ToList() is { Count: > 0 } faults)
        {
            throw new OptionsValidationException(Options.DefaultName, settings.GetType(), faults);
        }

        try
        {
            section.Bind(settings);
        }
        catch (InvalidOperationException error)
        {
            throw new OptionsValidationException(Options.DefaultName, settings.GetType(), [error.Message]);
        }
    }

    /// <summary>The framework's binder passes over these without a word, and leaves the list empty.</summary>
    private static IEnumerable<string> UnnumberedLists(IConfiguration section, Type type) =>
        from property in type.GetProperties()
        let child = section.GetSection(property.Name)
        where child.Exists()
        from fault in property.PropertyType == typeof(IList<string>) && !string.IsNullOrEmpty(child.Value)
            ? [$"{child.Path} is a list. Number its entries, as in {child.Path.Replace(":", "__")}__0."]
            : UnnumberedLists(child, property.PropertyType)
        select fault;
}
