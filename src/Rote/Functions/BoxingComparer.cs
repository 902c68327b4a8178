using System.Diagnostics.CodeAnalysis;
using System.Reflection;

namespace Rote.Functions;

/// <summary>Applies an <see cref="IEqualityComparer{T}"/> to arguments whose type is known only at run time.</summary>
internal sealed class BoxingComparer(object typed, MethodInvoker equals, MethodInvoker hash) : IEqualityComparer<object?>
{
    internal object Typed => typed;

    /// <summary>Returns null if <paramref name="comparer"/> cannot be made, or cannot compare values of <paramref name="argument"/>.</summary>
    [UnconditionalSuppressMessage("Trimming", "IL2070", Justification = ParameterRule.RefusedIfTrimmed)]
    [UnconditionalSuppressMessage("Trimming", "IL2075", Justification = ParameterRule.RefusedIfTrimmed)]
    [DynamicDependency(DynamicallyAccessedMemberTypes.PublicMethods, typeof(IEqualityComparer<>))]
    internal static BoxingComparer? Create(Type comparer, Type argument)
    {
        Type[] contracts = Array.FindAll(comparer.GetInterfaces(), type => type.IsGenericType && type.GetGenericTypeDefinition() == typeof(IEqualityComparer<>));
        Type? contract = Array.Find(contracts, type => type.GenericTypeArguments[0] == argument)
            ?? Array.Find(contracts, type => type.GenericTypeArguments[0].IsAssignableFrom(argument));
        return contract?.GetMethod(nameof(Equals)) is { } equals && contract.GetMethod(nameof(GetHashCode)) is { } hash && Instantiate(comparer) is { } typed
            ? new(typed, MethodInvoker.Create(equals), MethodInvoker.Create(hash))
            : null;
    }

    public new bool Equals(object? x, object? y) => x is null || y is null ? x == y : (bool)equals.Invoke(typed, x, y)!;

    public int GetHashCode(object? obj) => obj is null ? 0 : (int)hash.Invoke(typed, obj)!;

    [UnconditionalSuppressMessage("Trimming", "IL2067", Justification = ParameterRule.RefusedIfTrimmed)]
    [UnconditionalSuppressMessage("Trimming", "IL2070", Justification = ParameterRule.RefusedIfTrimmed)]
    private static object? Instantiate(Type comparer)
    {
        const BindingFlags Static = BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.Static;
        bool hasConstructor = comparer.IsValueType || (!comparer.IsAbstract && comparer.GetConstructor(Type.EmptyTypes) is not null);
        return comparer.ContainsGenericParameters ? null : hasConstructor ? Activator.CreateInstance(comparer) : Shared("Instance") ?? Shared("Default");

        object? Shared(string name) =>
            (comparer.GetProperty(name, Static)?.GetValue(null) ?? comparer.GetField(name, Static)?.GetValue(null)) is var shared && comparer.IsInstanceOfType(shared)
                ? shared
                : null;
    }
}
