namespace Rote.Benchmarks.Timed;

/// <summary>
/// A key ten times the size takes ten times as long if the cost is linear, and a hundred times if it is
/// quadratic. The target of twenty leaves room for the larger key falling out of the processor's caches.
/// </summary>
public partial class LargeKeyHits : Hits
{
    private const string OfArray = "Hit: a large array";
    private const string OfSet = "Hit: a large set";
    private const string OfDictionary = "Hit: a large dictionary";
    private const string Small = "100,000 elements";
    private const string Large = "1,000,000 elements";
    private const double Linear = 20;

    private static readonly Collections SmallKeys = new(100_000);
    private static readonly Collections LargeKeys = new(1_000_000);

    [Benchmark, Subject(OfArray, Large, MayAllocate = true)]
    public int LargeArray() => CountArray(LargeKeys.Array);

    [Benchmark, Rival(OfArray, Small, AtMost = Linear)]
    public int SmallArray() => CountArray(SmallKeys.Array);

    [Benchmark, Subject(OfSet, Large, MayAllocate = true)]
    public int LargeSet() => CountSet(LargeKeys.Set);

    [Benchmark, Rival(OfSet, Small, AtMost = Linear)]
    public int SmallSet() => CountSet(SmallKeys.Set);

    [Benchmark, Subject(OfDictionary, Large, MayAllocate = true)]
    public int LargeDictionary() => CountDictionary(LargeKeys.Dictionary);

    [Benchmark, Rival(OfDictionary, Small, AtMost = Linear)]
    public int SmallDictionary() => CountDictionary(SmallKeys.Dictionary);

    [Memoize]
    private static int CountArray(int[] items) => Compute(items.Length);

    [Memoize]
    private static int CountSet(HashSet<int> items) => Compute(items.Count);

    [Memoize]
    private static int CountDictionary(Dictionary<int, int> items) => Compute(items.Count);

    private sealed class Collections
    {
        public Collections(int count)
        {
            Array = [.. Enumerable.Range(0, count)];
            new Random(1).Shuffle(Array);
            Set = [.. Array];
            Dictionary = Array.ToDictionary(number => number);
        }

        public int[] Array { get; }

        public HashSet<int> Set { get; }

        public Dictionary<int, int> Dictionary { get; }
    }
}
