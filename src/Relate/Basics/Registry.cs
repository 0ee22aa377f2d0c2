using System.Reflection;

namespace Relate;

/// <summary>
/// Enters a class in the <see cref="Registry"/> from the class's own file, so that no list elsewhere needs a new line:
/// <c>[assembly: Register(typeof(UrlType))]</c>. The class has a static <c>Instance</c> property, or else a constructor
/// without parameters.
/// </summary>
[AttributeUsage(AttributeTargets.Assembly, AllowMultiple = true)]
internal sealed class RegisterAttribute(Type type) : Attribute
{
    public Type Type => type;
}

/// <summary>The attribute types, filter operators and kinds of index that the engine has.</summary>
/// <remarks>Searching the assembly for subclasses would load all of its types, which would slow a cold start.</remarks>
internal static class Registry
{
    private const BindingFlags OwnStatic = BindingFlags.Public | BindingFlags.Static | BindingFlags.DeclaredOnly;

    /// <summary>One instance of each registered class that derives from <typeparamref name="T"/>.</summary>
    public static IEnumerable<T> All<T>() =>
        from entry in typeof(T).Assembly.GetCustomAttributes<RegisterAttribute>()
        where entry.Type.IsAssignableTo(typeof(T))
        select (T)(entry.Type.GetProperty("Instance", OwnStatic)?.GetValue(null) ?? Activator.CreateInstance(entry.Type))!;
}
