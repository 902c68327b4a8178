using System.Collections;
using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;
using Rote.Keys.Shapes;

namespace Rote.Keys;

/// <summary>Replaces a lazy sequence with a list, where the declared type can hold one. Lazy items are replaced too.</summary>
/// <param name="refuse">Makes the error for a sequence past a limit.</param>
internal sealed class LazySequences(Func<string, Exception> refuse)
{
    private long _elements;
    private int _depth;

    private interface ICollector
    {
        object Collect(LazySequences owner, object sequence);
    }

    /// <summary>Whether a <typeparamref name="T"/> could be replaced at all. Optimised code folds the answer.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal static bool CanHoldList<T>() => !typeof(T).IsValueType && Declared<T>.CanHoldList;

    internal static bool IsLazy(object? value, Type declared)
    {
        if (value is not IEnumerable or string)
        {
            return false;
        }

        // Behind object, the receiver may cast to any type that it can name.
        TypeShape shape = TypeShape.Of(value);
        return declared == typeof(object) ? shape.Kind == ShapeKind.Lazy && !shape.Type.IsVisible && (shape.Type.IsFramework() || shape.Type.IsCompilerGenerated())
            : shape.Kind == ShapeKind.Lazy || shape.IsEnumerableObject;
    }

    /// <summary>Returns the sequence itself where Native AOT has no code for a list or an array of its items.</summary>
    internal object Collect(object sequence, Type declared)
    {
        Type item = declared.IsGenericType ? declared.GenericTypeArguments[0] : sequence.GetType().ItemType();
        return Reflect.TryCreate(typeof(Collector<>), [item]) is ICollector collector ? collector.Collect(this, sequence) : CollectBoxed(sequence, item);
    }

    internal List<T> Collect<T>(IEnumerable<T> sequence)
    {
        if (++_depth > KeyLimits.MaxDepth)
        {
            throw refuse(KeyLimits.TooDeep);
        }

        List<T> items = [];
        foreach (T item in sequence)
        {
            // Collections are weighed, or an endless sequence of arrays would fill the memory before it reached the limit.
            _elements += !typeof(T).IsValueType && item is ICollection inner ? 1L + inner.Count : 1;
            if (_elements > KeyLimits.MaxElements)
            {
                throw refuse(KeyLimits.TooMany);
            }

            items.Add(CanHoldList<T>() && IsLazy(item, typeof(T)) ? (T)Collect(item!, typeof(T)) : item);
        }

        _depth--;
        return items;
    }

    [UnconditionalSuppressMessage("AOT", "IL3050", Justification = Reflect.CopesWithTrimming)]
    private object CollectBoxed(object sequence, Type item)
    {
        try
        {
            _ = Array.CreateInstance(item, 0);
        }
        catch (NotSupportedException)
        {
            return sequence;
        }

        List<object?> boxed = Collect(((IEnumerable)sequence).Cast<object?>());
        var items = Array.CreateInstance(item, boxed.Count);
        ((ICollection)boxed).CopyTo(items, 0);
        return items;
    }

    private sealed class Collector<T> : ICollector
    {
        public object Collect(LazySequences owner, object sequence) => owner.Collect(((IEnumerable)sequence).Cast<T>());
    }

    private static class Declared<T>
    {
        internal static readonly bool CanHoldList = typeof(T) == typeof(object) || typeof(T).IsBareSequence();
    }
}
