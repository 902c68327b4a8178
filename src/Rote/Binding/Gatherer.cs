using System.Diagnostics.CodeAnalysis;
using System.Reflection;
using System.Runtime.CompilerServices;

namespace Rote.Binding;

/// <summary>Makes the collection of a <see langword="params"/> parameter from loose arguments.</summary>
internal sealed class Gatherer(Type arrayType, Func<Array, object>? wrap)
{
    internal Type ElementType { get; } = arrayType.GetElementType()!;

    /// <summary>Returns null for a collection that cannot be made from an array.</summary>
    [RequiresUnreferencedCode(Signature.UsesReflection)]
    internal static Gatherer? For(Type collection)
    {
        if (collection.IsSZArray)
        {
            return new(collection, null);
        }

        if (!RuntimeFeature.IsDynamicCodeSupported || collection.GenericTypeArguments is not [var element])
        {
            return null;
        }

        Type array = element.MakeArrayType();
        Type list = typeof(List<>).MakeGenericType(element);

        // A body may add to an ICollection<T> or an IList<T>, so C# passes a list for those.
        Type definition = collection.GetGenericTypeDefinition();
        if (definition == typeof(ICollection<>) || definition == typeof(IList<>))
        {
            collection = list;
        }

        if (collection.IsAssignableFrom(array))
        {
            return new(array, null);
        }

        Type sequence = typeof(IEnumerable<>).MakeGenericType(element);
        if (collection.GetConstructor([sequence]) is { } constructor)
        {
            return new(array, ConstructorInvoker.Create(constructor).Invoke);
        }

        // The immutable collections are made by their builder type.
        MethodInfo? range = collection.GetCustomAttribute<CollectionBuilderAttribute>()?.BuilderType
            .GetMethod("CreateRange", 1, [typeof(IEnumerable<>).MakeGenericType(Type.MakeGenericMethodParameter(0))]);
        MethodInvoker? build = range is null ? null : MethodInvoker.Create(range.MakeGenericMethod(element));
        return build is null ? null : new(array, items => build.Invoke(null, items)!);
    }

    internal Array NewArray(int length) => Array.CreateInstanceFromArrayType(arrayType, length);

    internal object Finish(Array items) => wrap is null ? items : wrap(items);
}
