using System.Collections.Concurrent;
using System.Diagnostics.CodeAnalysis;
using System.Reflection;
using Rote.Keys.Shapes;

namespace Rote.Results;

/// <summary>Makes a <see cref="ConcurrentBag{T}"/> of any item type.</summary>
internal static class Bags
{
    [DynamicDependency(DynamicallyAccessedMemberTypes.PublicParameterlessConstructor, typeof(ConcurrentBag<>))]
    [UnconditionalSuppressMessage("Trimming", "IL2072", Justification = "The constructor is preserved above.")]
    internal static object NewLike(object bag) => Activator.CreateInstance(bag.GetType())!;

    /// <summary>A bag yields the newest item first, so adding them backwards keeps the order.</summary>
    [DynamicDependency("Add", typeof(ConcurrentBag<>))]
    internal static void Fill(object bag, IEnumerable<object?> items)
    {
        MethodInfo add = bag.GetType().DeclaredMethod("Add", bag.GetType().GenericTypeArguments)!;
        foreach (object? item in items.Reverse())
        {
            add.Invoke(bag, [item]);
        }
    }
}
