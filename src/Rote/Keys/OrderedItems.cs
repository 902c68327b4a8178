using System.Collections;

namespace Rote.Keys;

/// <summary>A sorted query that has been enumerated. Only the query knows which items tie, so <c>ThenBy</c> goes back to it.</summary>
internal sealed class OrderedItems<T>(IOrderedEnumerable<T> query, IReadOnlyCollection<T> items) : IOrderedEnumerable<T>, IReadOnlyCollection<T>
{
    public int Count => items.Count;

    public IOrderedEnumerable<T> CreateOrderedEnumerable<TKey>(Func<T, TKey> keySelector, IComparer<TKey>? comparer, bool descending) =>
        query.CreateOrderedEnumerable(keySelector, comparer, descending);

    public IEnumerator<T> GetEnumerator() => items.GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}
