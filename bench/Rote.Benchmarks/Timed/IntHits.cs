using System.Collections.Concurrent;
using BitFaster.Caching;
using BitFaster.Caching.Lfu;
using Microsoft.Extensions.Caching.Memory;

namespace Rote.Benchmarks.Timed;

public partial class IntHits : Hits
{
    private const string Work = "Hit: int";

    private static readonly ConcurrentDictionary<int, int> Dictionary = new();
    private static readonly ICache<int, int> Lru = Peers.NewLru<int>();
    private static readonly ICache<int, int> Lfu = new ConcurrentLfuBuilder<int, int>().WithCapacity(Peers.Capacity).WithAtomicGetOrAdd().Build();
    private static readonly MemoryCache Memory = Peers.NewMemoryCache();

    [Benchmark, Subject(Work)]
    public int ByRote() => Memoized(NextNumber());

    [Benchmark, Rival(Work, Peers.Dictionary)]
    public int ByDictionary() => Dictionary.GetOrAdd(NextNumber(), static n => Compute(n));

    [Benchmark, Rival(Work, Peers.Lru, AtMost = Peers.LruTarget)]
    public int ByLru() => Lru.GetOrAdd(NextNumber(), static n => Compute(n));

    [Benchmark, Rival(Work, Peers.Lfu)]
    public int ByLfu() => Lfu.GetOrAdd(NextNumber(), static n => Compute(n));

    [Benchmark, Rival(Work, Peers.Memory, AtMost = Peers.MemoryTarget)]
    public int ByMemoryCache() => Memory.GetOrCreate(NextNumber(), static entry => Compute((int)entry.Key));

    [Memoize]
    private static int Memoized(int n) => Compute(n);
}
