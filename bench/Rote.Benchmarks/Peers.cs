using BitFaster.Caching;
using BitFaster.Caching.Lru;
using Microsoft.Extensions.Caching.Hybrid;
using Microsoft.Extensions.Caching.Memory;
using Microsoft.Extensions.DependencyInjection;
using ZiggyCreatures.Caching.Fusion;

namespace Rote.Benchmarks;

/// <summary>
/// The caches that Rote is measured beside. BitFaster is set up to promise what Rote does: a bound,
/// statistics and one computation per key. The rest run on their defaults, which promise less.
/// </summary>
internal static class Peers
{
    internal const string Dictionary = "ConcurrentDictionary";
    internal const string Lru = "BitFaster ConcurrentLru";
    internal const string Lfu = "BitFaster ConcurrentLfu";
    internal const string Memory = "MemoryCache";
    internal const string Hybrid = "HybridCache";
    internal const string Fusion = "FusionCache";

    /// <summary>Rote's default bound.</summary>
    internal const int Capacity = 10_000;

    /// <summary>The share of BitFaster's time that a hit may take.</summary>
    internal const double LruTarget = 0.85;

    /// <summary>The same for a bare dictionary, where there are several arguments.</summary>
    internal const double DictionaryTarget = 1.1;

    internal const double MemoryTarget = 1 / 6.0;
    internal const double HybridTarget = 1 / 15.0;

    internal static ConcurrentLruBuilder<TKey, int> LruBuilder<TKey>(int capacity = Capacity)
        where TKey : notnull => new ConcurrentLruBuilder<TKey, int>().WithCapacity(capacity).WithMetrics();

    internal static ICache<TKey, int> NewLru<TKey>(int capacity = Capacity)
        where TKey : notnull => LruBuilder<TKey>(capacity).WithAtomicGetOrAdd().Build();

    internal static IAsyncCache<TKey, int> NewAsyncLru<TKey>()
        where TKey : notnull => LruBuilder<TKey>().WithAtomicGetOrAdd().AsAsyncCache().Build();

    internal static MemoryCache NewMemoryCache() => new(new MemoryCacheOptions());

    internal static HybridCache NewHybridCache() =>
        new ServiceCollection().AddHybridCache().Services.BuildServiceProvider().GetRequiredService<HybridCache>();

    internal static FusionCache NewFusionCache() => new(new FusionCacheOptions { DefaultEntryOptions = { Duration = TimeSpan.FromHours(1) } });
}
