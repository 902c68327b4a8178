using System.Diagnostics.CodeAnalysis;
using System.Reflection;

namespace Rote.CompilerServices;

/// <summary>Finds the handle of a method that has <c>[Memoize]</c>.</summary>
internal static class HandleLocator
{
    private const BindingFlags Declared = BindingFlags.DeclaredOnly | BindingFlags.NonPublic | BindingFlags.Static | BindingFlags.Instance;

    /// <summary>Returns null unless the delegate is bound to a memoized method and, if caches are per instance, to an instance.</summary>
    [UnconditionalSuppressMessage("Trimming", "IL2075", Justification = "The weaver gives the method a DynamicDependency on the getter.")]
    internal static MemoCache? Find(Delegate function)
    {
        MethodInfo method = function.Method;
        if (method.GetCustomAttribute<MemoStubAttribute>(inherit: false)?.Handle is not { } handle
            || method.DeclaringType?.GetMethod("get_" + handle, Declared) is not { } getter)
        {
            return null;
        }

        return getter.IsStatic || function.Target is not null ? (MemoCache?)getter.Invoke(function.Target, null) : null;
    }
}
