using System.Collections;
using System.Runtime.CompilerServices;
using Rote.Keys.Shapes;

namespace Rote.Keys;

/// <summary>Replaces a lazy sequence with a list, where the declared type can hold one. Lazy items are replaced too.</summary>
/// <param name="refuse">Makes the error for a sequence past a limit.</param>
internal sealed class LazySequences(Func<string, Exception> refuse)
{
    private const int ChunkLength = 4096;

    private static readonly TypeMap<Collector> Collectors = new();

    private long _elements;
    private int _depth;

    /// <summary>Whether a <typeparamref name="T"/> could be replaced at all. Optimised code folds the answer.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal static bool CanHoldList<T>() => !typeof(T).IsValueType && Declared<T>.CanHoldList;

    /// <summary>Makes sure that there is code to collect <typeparamref name="T"/>, which Native AOT cannot make later.</summary>
    internal static void Expect<T>() => Collectors.Add(new Collector<T>());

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
        bool isSorted = declared.IsMadeFrom(typeof(IOrderedEnumerable<>));
        if (!Collectors.TryGet(item, out Collector? collector) && Reflect.TryCreate(typeof(Collector<>), [item]) is Collector created)
        {
            collector = Collectors.Add(created);
        }

        return collector?.Collect(this, sequence, isSorted) ?? (isSorted ? sequence : CollectBoxed(sequence, item));
    }

    internal List<T> Collect<T>(IEnumerable<T> sequence)
    {
        if (++_depth > KeyLimits.MaxDepth)
        {
            throw refuse(KeyLimits.TooDeep);
        }

        // One large array that keeps growing would have the collector rescan it as it fills.
        List<List<T>> chunks = [];
        List<T> items = [];
        foreach (T item in sequence)
        {
            // Collections are weighed, or an endless sequence of arrays would fill the memory before it reached the limit.
            _elements += !typeof(T).IsValueType && item is ICollection inner ? 1L + inner.Count : 1;
            if (_elements > KeyLimits.MaxElements)
            {
                throw refuse(KeyLimits.TooMany);
            }

            if (items.Count == ChunkLength)
            {
                chunks.Add(items);
                items = new List<T>(ChunkLength);
            }

            items.Add(CanHoldList<T>() && IsLazy(item, typeof(T)) ? (T)Collect(item!, typeof(T)) : item);
        }

        _depth--;
        return chunks.Count == 0 ? items : Join(chunks, items);
    }

    private static List<T> Join<T>(List<List<T>> chunks, List<T> last)
    {
        var all = new List<T>((chunks.Count * ChunkLength) + last.Count);
        chunks.ForEach(all.AddRange);
        all.AddRange(last);
        return all;
    }

    private object CollectBoxed(object sequence, Type item)
    {
        if (Reflect.TryCreateArray(item, 0) is null)
        {
            return sequence;
        }

        List<object?> boxed = Collect(((IEnumerable)sequence).Cast<object?>());
        Array items = Reflect.TryCreateArray(item, boxed.Count)!;
        ((ICollection)boxed).CopyTo(items, 0);
        return items;
    }

    private abstract class Collector(Type item) : TypeFacts(item)
    {
        internal abstract object Collect(LazySequences owner, object sequence, bool isSorted);
    }

    private sealed class Collector<T>() : Collector(typeof(T))
    {
        internal override object Collect(LazySequences owner, object sequence, bool isSorted)
        {
            List<T> items = owner.Collect(((IEnumerable)sequence).Cast<T>());
            return isSorted ? new OrderedItems<T>((IOrderedEnumerable<T>)sequence, items) : items;
        }
    }

    private static class Declared<T>
    {
        internal static readonly bool CanHoldList = typeof(T) == typeof(object) || typeof(T).IsBareSequence();
    }
}
