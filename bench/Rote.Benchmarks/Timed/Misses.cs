using BitFaster.Caching;

namespace Rote.Benchmarks.Timed;

/// <summary>Every call has a new key, so once the cache is full every call stores one entry and evicts another.</summary>
public partial class Misses
{
    private const string Sync = "Miss with eviction";
    private const string Async = "Miss with eviction, async";

    private static readonly ICache<int, int> Lru = Peers.NewLru<int>();
    private static readonly IAsyncCache<int, int> AsyncLru = Peers.NewAsyncLru<int>();

    private int _key;

    [Benchmark, Subject(Sync, MayAllocate = true)]
    public int ByRote() => Memoized(NextKey());

    [Benchmark, Rival(Sync, Peers.Lru, AtMost = 1)]
    public int ByLru() => Lru.GetOrAdd(NextKey(), static n => n);

    [Benchmark, Subject(Async, MayAllocate = true)]
    public ValueTask<int> AsyncByRote() => MemoizedAsync(NextKey());

    [Benchmark, Rival(Async, Peers.Lru)]
    public ValueTask<int> AsyncByLru() => AsyncLru.GetOrAddAsync(NextKey(), static n => Task.FromResult(n));

    [Memoize(MaxSize = Peers.Capacity)]
    private static int Memoized(int n) => n;

    [Memoize(MaxSize = Peers.Capacity)]
    private static ValueTask<int> MemoizedAsync(int n) => new(n);

    private int NextKey() => _key++;
}
