using System.Collections;
using System.Diagnostics.CodeAnalysis;
using System.Reflection;
using System.Runtime.CompilerServices;

namespace Rote.Keys.Shapes;

/// <summary>The reflection that keys and results need. Every caller copes with what trimming has removed.</summary>
internal static class Reflect
{
    internal const BindingFlags Declared = BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.DeclaredOnly;

    private const string CopesWithTrimming = "A member or instantiation that is missing leads to a slower path, a miss or a clear error.";

    /// <summary>Whether a type belongs to the base class library, whose private fields are no contract.</summary>
    internal static bool IsFramework(this Type type) =>
        type.Assembly == typeof(object).Assembly || type.Assembly.FullName?.StartsWith("System.", StringComparison.Ordinal) == true;

    /// <summary>The full name without type arguments. Matching on it loads no assembly and roots no code.</summary>
    internal static string DefinitionName(this Type type) => (type.IsGenericType ? type.GetGenericTypeDefinition() : type).FullName ?? type.Name;

    internal static bool IsIn(this Type type, string namespacePrefix) =>
        type.Namespace?.StartsWith(namespacePrefix, StringComparison.Ordinal) == true && type.IsFramework();

    internal static bool IsCompilerGenerated(this MemberInfo member) => member.IsDefined(typeof(CompilerGeneratedAttribute), inherit: false);

    internal static bool IsAnonymous(this Type type) => type.Name.Contains("AnonymousType", StringComparison.Ordinal) && type.IsCompilerGenerated();

    /// <summary>Whether the compiler made the type for a collection expression.</summary>
    internal static bool IsCollectionLiteral(this Type type) => type.Name.StartsWith("<>z__ReadOnly", StringComparison.Ordinal);

    internal static bool IsMadeFrom(this Type type, Type definition) => type.IsGenericType && type.GetGenericTypeDefinition() == definition;

    /// <summary>Whether a declared type promises nothing but enumeration.</summary>
    internal static bool IsBareSequence(this Type type) => type == typeof(IEnumerable) || type.IsMadeFrom(typeof(IEnumerable<>));

    internal static int Size(this Type type) => RuntimeHelpers.SizeOf(type.TypeHandle);

    /// <summary>The type and its base types, most derived first.</summary>
    internal static IEnumerable<Type> Lineage(this Type type)
    {
        for (Type? level = type; level is not null; level = level.BaseType)
        {
            yield return level;
        }
    }

    [UnconditionalSuppressMessage("Trimming", "IL2070", Justification = CopesWithTrimming)]
    internal static Type[] Interfaces(this Type type) => type.GetInterfaces();

    /// <summary>The <c>T</c> of the one <see cref="IEnumerable{T}"/> that a type implements, or else <see cref="object"/>.</summary>
    internal static Type ItemType(this Type type) =>
        Array.FindAll(type.Interfaces(), face => face.IsMadeFrom(typeof(IEnumerable<>))) is [Type only] ? only.GenericTypeArguments[0] : typeof(object);

    [UnconditionalSuppressMessage("Trimming", "IL2070", Justification = CopesWithTrimming)]
    internal static MethodInfo? DeclaredMethod(this Type type, string name, params Type[] parameters) =>
        type.GetMethod(name, Declared | BindingFlags.Static | BindingFlags.ExactBinding, parameters);

    /// <summary>Calls a method that takes no arguments, and lets its exception through unwrapped.</summary>
    internal static object? Call(this MethodInfo method, object? target) => method.Invoke(target, BindingFlags.DoNotWrapExceptions, null, null, null);

    /// <summary>Makes an array, or returns null where Native AOT has no code for it.</summary>
    [UnconditionalSuppressMessage("AOT", "IL3050", Justification = CopesWithTrimming)]
    internal static Array? TryCreateArray(Type item, int length)
    {
        try
        {
            return Array.CreateInstance(item, length);
        }
        catch (NotSupportedException)
        {
            return null;
        }
    }

    /// <summary>Instantiates a generic class, or returns null where Native AOT has no code for it.</summary>
    [UnconditionalSuppressMessage("Trimming", "IL2055", Justification = CopesWithTrimming)]
    [UnconditionalSuppressMessage("AOT", "IL3050", Justification = CopesWithTrimming)]
    internal static object? TryCreate(
        [DynamicallyAccessedMembers(DynamicallyAccessedMemberTypes.PublicConstructors)] Type definition, Type[] typeArguments, params object[] arguments)
    {
        try
        {
            return Activator.CreateInstance(definition.MakeGenericType(typeArguments), arguments);
        }
        catch (Exception error) when (error is NotSupportedException or MissingMethodException && !RuntimeFeature.IsDynamicCodeSupported)
        {
            return null;
        }
    }
}
