using System.Collections;
using System.Collections.Concurrent;
using System.Diagnostics.CodeAnalysis;
using System.Reflection;
using Rote.Keys.Shapes;

namespace Rote.Results;

/// <summary>
/// Copies the collections that cannot be cloned field by field. A <see cref="ConcurrentBag{T}"/> keeps its items in
/// thread-local storage. Native AOT hides the fields of a collection expression, for which an array can stand in,
/// and those of most immutable collections, which are shared as long as their items can be.
/// </summary>
internal static class Refills
{
    /// <summary>An empty collection to fill, if one can be made.</summary>
    [DynamicDependency(DynamicallyAccessedMemberTypes.PublicParameterlessConstructor, typeof(ConcurrentBag<>))]
    [UnconditionalSuppressMessage("Trimming", "IL2072", Justification = "The constructor is preserved above.")]
    internal static object? NewLike(object source, Type item) =>
        source.GetType().IsMadeFrom(typeof(ConcurrentBag<>)) ? Activator.CreateInstance(source.GetType())
        : source.GetType().IsCollectionLiteral() ? Reflect.TryCreateArray(item, ((ICollection)source).Count)
        : null;

    [DynamicDependency("Add", typeof(ConcurrentBag<>))]
    internal static void Fill(object empty, List<object?> items)
    {
        if (empty is Array array)
        {
            ((ICollection)items).CopyTo(array, 0);
            return;
        }

        // A bag yields its newest item first, so adding them backwards keeps the order.
        MethodInfo add = empty.GetType().DeclaredMethod("Add", empty.GetType().GenericTypeArguments)!;
        for (int index = items.Count - 1; index >= 0; index--)
        {
            add.Invoke(empty, [items[index]]);
        }
    }
}
