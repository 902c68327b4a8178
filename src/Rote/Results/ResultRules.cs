using System.Runtime.CompilerServices;
using Rote.CompilerServices;
using Rote.Keys;
using Rote.Keys.Reading;
using Rote.Keys.Shapes;

namespace Rote.Results;

/// <summary>What the engine does with a result, whatever its type.</summary>
internal static class ResultRules
{
    /// <summary>Enumerates a lazy result, so that every caller sees all of its items and the iterator runs once.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal static T Materialize<T>(T result, MemoFunction? function = null) =>
        !typeof(T).IsValueType && (LazySequences.CanHoldList<T>() || Declared<T>.IsSortedQuery) && LazySequences.IsLazy(result, typeof(T))
            ? (T)Collect(result!, typeof(T), function)
            : result;

    /// <summary>A deep copy, in which the immutable parts are the same objects.</summary>
    internal static T Copy<T>(T result, MemoFunction function)
    {
        try
        {
            return CopyPlan.NeverNeedsCopy<T>() || result is null ? result : (T)GraphCopier.Copy(result, CopyScope.Everything);
        }
        catch (NotCopyableException obstacle)
        {
            throw new NotSupportedException(
                $"{function.Name} sets CopyResult, but its result cannot be copied: {obstacle.Message}. Return plain data, or set CopyResult to false.");
        }
    }

    /// <summary>Whether two results hold the same data, whichever objects they are made of.</summary>
    /// <param name="a">One result.</param>
    /// <param name="b">The other.</param>
    /// <param name="whenUnknown">The answer for parts that cannot be looked into, such as streams, or fields that Native AOT hides.</param>
    internal static bool HaveSameContents<T>(T a, T b, bool whenUnknown = true) => new ContentComparer(whenUnknown).AreSame(a, b);

    private static object Collect(object lazy, Type declared, MemoFunction? function)
    {
        string name = function?.Name ?? "A memoized function";
        object items = new LazySequences(reason => new InvalidOperationException(
            $"{name} returned a lazy sequence that {reason}. Bound it with Take, or return a list or an array.")).Collect(lazy, declared);
        return items != lazy ? items : throw new NotSupportedException(
            $"{name} returned a lazy sequence of {Literals.NameOf(lazy.GetType().ItemType())}, and Native AOT has no code to collect it. Return a list or an array.");
    }

    private static class Declared<T>
    {
        internal static readonly bool IsSortedQuery = typeof(T).IsMadeFrom(typeof(IOrderedEnumerable<>));
    }
}
