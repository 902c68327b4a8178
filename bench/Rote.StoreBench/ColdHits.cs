using System.Diagnostics;
using Microsoft.Extensions.Caching.Distributed;
using Microsoft.Extensions.Caching.StackExchangeRedis;
using NeoSmart.Caching.Sqlite;
using ZiggyCreatures.Caching.Fusion;
using ZiggyCreatures.Caching.Fusion.Serialization.SystemTextJson;

namespace Rote.StoreBench;

/// <summary>Calls whose result is in the store and not in memory, beside FusionCache on the same back end.</summary>
internal static class ColdHits
{
    private const int Keys = 250;
    private const int Rounds = 61;
    private static readonly TimeSpan WarmUp = TimeSpan.FromSeconds(3);

    public static async Task Run(string redis)
    {
        using var folder = new TempFolder();
        using var sqliteStore = new SqliteStore(folder.File("rote.db"));
        using var sqliteCache = new SqliteCache(new SqliteCacheOptions { CachePath = folder.File("fusion.db") });
        using var redisStore = new RedisStore(redis) { KeyPrefix = Catalog.NewPrefix() };
        using var redisCache = new RedisCache(new RedisCacheOptions { Configuration = redis, InstanceName = Catalog.NewPrefix() });

        Console.WriteLine("| Hit with cold memory | Rote, µs | FusionCache, µs | Ratio |\n|---|---|---|---|");
        foreach (var async in new[] { false, true })
        {
            await Compare("SQLite", sqliteStore, sqliteCache, async);
            await Compare("Redis", redisStore, redisCache, async);
        }
    }

    private static async Task Compare(string name, IMemoStore store, IDistributedCache cache, bool async)
    {
        var serializer = new FusionCacheSystemTextJsonSerializer();
        List<double> rote = [], fusion = [];
        var warming = Stopwatch.StartNew();
        do
        {
            await TimeRote(store, async);
            await TimeFusion(cache, serializer, async);
        }
        while (warming.Elapsed < WarmUp);

        var loads = Catalog.Loads;
        for (var round = 0; round < Rounds; round++)
        {
            rote.Add(await TimeRote(store, async));
            fusion.Add(await TimeFusion(cache, serializer, async));
        }

        if (Catalog.Loads != loads)
        {
            throw new InvalidOperationException($"{name}: a body ran, so not every timed call was a hit.");
        }

        var (ours, theirs) = (rote.Percentile(0.5), fusion.Percentile(0.5));
        Console.WriteLine($"| {name}, {(async ? "async" : "sync")} | {ours:F1} | {theirs:F1} | {ours / theirs:F2} |");
    }

    private static async Task<double> TimeRote(IMemoStore store, bool async)
    {
        using var coldMemory = Memo.Isolate(settings => settings.Store = store);
        return await Time(async ? Catalog.FindAsync : id => new(Catalog.Find(id)));
    }

    private static async Task<double> TimeFusion(IDistributedCache cache, FusionCacheSystemTextJsonSerializer serializer, bool async)
    {
        using var coldMemory = new FusionCache(new FusionCacheOptions { DefaultEntryOptions = new(TimeSpan.FromHours(1)) });
        coldMemory.SetupDistributedCache(cache, serializer);
        return await Time(async
            ? id => coldMemory.GetOrSetAsync($"product:{id}", _ => Task.FromResult(Catalog.Load(id)))
            : id => new(coldMemory.GetOrSet($"product:{id}", _ => Catalog.Load(id))));
    }

    private static async Task<double> Time(Func<int, ValueTask<Product>> find)
    {
        // The first call sets the cache up.
        await find(-1);
        var start = Stopwatch.GetTimestamp();
        for (var id = 0; id < Keys; id++)
        {
            await find(id);
        }

        return Stopwatch.GetElapsedTime(start).TotalMicroseconds / Keys;
    }
}
