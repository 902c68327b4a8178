using System.Collections.Concurrent;
using BitFaster.Caching;
using Microsoft.Extensions.Caching.Hybrid;
using Microsoft.Extensions.Caching.Memory;
using ZiggyCreatures.Caching.Fusion;

namespace Rote.Benchmarks.Timed;

/// <summary>HybridCache and FusionCache take only strings, so their time includes formatting one.</summary>
public partial class PairHits : Hits
{
    private const string Work = "Hit: (int, int)";

    private static readonly ConcurrentDictionary<(int, int), int> Dictionary = new();
    private static readonly ICache<(int, int), int> Lru = Peers.NewLru<(int, int)>();
    private static readonly MemoryCache Memory = Peers.NewMemoryCache();
    private static readonly HybridCache Hybrid = Peers.NewHybridCache();
    private static readonly FusionCache Fusion = Peers.NewFusionCache();

    [Benchmark, Subject(Work)]
    public int ByRote()
    {
        (int x, int y) = NextPair();
        return Memoized(x, y);
    }

    [Benchmark, Rival(Work, Peers.Dictionary, AtMost = Peers.DictionaryTarget)]
    public int ByDictionary() => Dictionary.GetOrAdd(NextPair(), static key => Compute(key.Item1));

    [Benchmark, Rival(Work, Peers.Lru, AtMost = Peers.LruTarget)]
    public int ByLru() => Lru.GetOrAdd(NextPair(), static key => Compute(key.Item1));

    [Benchmark, Rival(Work, Peers.Memory, AtMost = Peers.MemoryTarget)]
    public int ByMemoryCache() => Memory.GetOrCreate(NextPair(), static _ => Compute(1));

    [Benchmark, Rival(Work, Peers.Hybrid, AtMost = Peers.HybridTarget)]
    public ValueTask<int> ByHybridCache()
    {
        (int x, int y) = NextPair();
        return Hybrid.GetOrCreateAsync($"{x}:{y}", x, static (x, _) => new ValueTask<int>(Compute(x)));
    }

    [Benchmark, Rival(Work, Peers.Fusion)]
    public int ByFusionCache()
    {
        (int x, int y) = NextPair();
        return Fusion.GetOrSet<int>($"{x}:{y}", static (_, _) => Compute(1));
    }

    [Memoize]
    private static int Memoized(int x, int y) => Compute(x + y);
}
