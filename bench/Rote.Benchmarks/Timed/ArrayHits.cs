using System.Runtime.InteropServices;
using BitFaster.Caching;
using BitFaster.Caching.Lru;

namespace Rote.Benchmarks.Timed;

/// <summary>Keys of 64 numbers. The peer holds copies, as it must if a caller may change its array.</summary>
public partial class ArrayHits : Hits
{
    private const string OfArray = "Hit: int[64]";

    private static readonly int[][] Arrays = [.. Numbers.Select(number => Enumerable.Range(number, 64).ToArray())];
    private static readonly List<int>[] Lists = [.. Arrays.Select(array => array.ToList())];
    private static readonly ICache<int[], int> Lru = Peers.LruBuilder<int[]>().WithKeyComparer(new VectorComparer()).WithAtomicGetOrAdd().Build();

    [Benchmark, Subject(OfArray)]
    public int ArrayByRote() => MemoizedArray(Arrays[Next()]);

    [Benchmark, Rival(OfArray, Peers.Lru, AtMost = 1)]
    public int ArrayByLru() => FromLru(Arrays[Next()]);

    [Benchmark, Subject("Hit: a list of 64 ints")]
    public int ListByRote() => MemoizedList(Lists[Next()]);

    [Benchmark, Subject("Hit: a span of 64 ints")]
    public int SpanByRote() => MemoizedSpan(Arrays[Next()]);

    protected override void Store(int index) => FromLru([.. Arrays[index]]);

    private static int FromLru(int[] items) => Lru.GetOrAdd(items, static items => Compute(items[0]));

    [Memoize]
    private static int MemoizedArray(int[] items) => Compute(items[0]);

    [Memoize]
    private static int MemoizedList(List<int> items) => Compute(items[0]);

    [Memoize]
    private static int MemoizedSpan(ReadOnlySpan<int> items) => Compute(items[0]);

    private sealed class VectorComparer : IEqualityComparer<int[]>
    {
        public bool Equals(int[]? x, int[]? y) => x.AsSpan().SequenceEqual(y);

        public int GetHashCode(int[] obj)
        {
            HashCode hash = default;
            hash.AddBytes(MemoryMarshal.AsBytes(obj.AsSpan()));
            return hash.ToHashCode();
        }
    }
}
