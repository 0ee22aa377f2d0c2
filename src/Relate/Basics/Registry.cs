using System.Reflection;

namespace Relate;

/// <summary>
/// Enters a class in the <see cref="Registry"/> from the class's own file, so that no list elsewhere needs a new line:
/// <c>[assembly: Register(typeof(UrlType))]</c>. A class that <see cref="Registry.All"/> creates has a static
/// <c>Instance</c> property, or else a constructor without parameters.
/// </summary>
[AttributeUsage(AttributeTargets.Assembly, AllowMultiple = true)]
internal sealed class RegisterAttribute(Type type) : Attribute
{
    public Type Type => type;

    /// <summary>Its place among its kind, lowest first, as of routes in the OpenAPI document. The default is last.</summary>
    public int Order { get; set; } = int.MaxValue;
}

/// <summary>Finds the registered attribute types, filter operators, kinds of index and groups of routes.</summary>
/// <remarks>Searching the assembly for subclasses would load all of its types, which would slow a cold start.</remarks>
internal static class Registry
{
    private const BindingFlags OwnStatic = BindingFlags.Public | BindingFlags.Static | BindingFlags.DeclaredOnly;

    /// <summary>One instance of each registered class that derives from <typeparamref name="T"/>.</summary>
    public static IEnumerable<T> All<T>() =>
        from type in TypesOf<T>(typeof(T).Assembly)
        select (T)(type.GetProperty("Instance", OwnStatic)?.GetValue(null) ?? Activator.CreateInstance(type))!;

    /// <summary>The classes that derive from <typeparamref name="T"/> and are registered in the assembly, in order.</summary>
    public static IEnumerable<Type> TypesOf<T>(Assembly assembly) =>
        from entry in assembly.GetCustomAttributes<RegisterAttribute>()
        where entry.Type.IsAssignableTo(typeof(T))
        orderby entry.Order
        select entry.Type;
}
