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
    private static readonly TimeSpan WarmUp = TimeSpan.FromSeconds(15);
    private static readonly FusionCacheSystemTextJsonSerializer Serializer = new();

    public static async Task Run(string redis)
    {
        using var folder = new TempFolder();
        using var sqliteStore = new SqliteStore(folder.File("rote.db"));
        using var sqliteCache = new SqliteCache(new SqliteCacheOptions { CachePath = folder.File("fusion.db") });
        using var redisStore = new RedisStore(redis) { KeyPrefix = Catalog.NewPrefix() };
        using var redisCache = new RedisCache(new RedisCacheOptions { Configuration = redis, InstanceName = Catalog.NewPrefix() });

        Console.WriteLine("| Hit with cold memory | Rote, µs | FusionCache, µs | Ratio |\n|---|---|---|---|");
        Case[] cases =
        [
            new("SQLite, sync", sqliteStore, sqliteCache, id => new(Catalog.Find(id)), GetOrSet),
            new("SQLite, async", sqliteStore, sqliteCache, Catalog.FindAsync, GetOrSetAsync),
            new("Redis, sync", redisStore, redisCache, id => new(Catalog.Find(id)), GetOrSet),
            new("Redis, async", redisStore, redisCache, Catalog.FindAsync, GetOrSetAsync),
            new("Redis, sync, a tag per entry", redisStore, redisCache, id => new(Catalog.FindTagged(id)), GetOrSetTagged),
        ];

        // All cases warm up together, or the first would be timed while the runtime is still optimising shared code.
        for (var warming = Stopwatch.StartNew(); warming.Elapsed < WarmUp;)
        {
            foreach (var each in cases)
            {
                await TimeRote(each);
                await TimeFusion(each);
            }
        }

        foreach (var each in cases)
        {
            await Compare(each);
        }
    }

    private static ValueTask<Product> GetOrSet(FusionCache cache, int id) => new(cache.GetOrSet($"product:{id}", _ => Catalog.Load(id)));

    private static ValueTask<Product> GetOrSetAsync(FusionCache cache, int id) => cache.GetOrSetAsync($"product:{id}", _ => Task.FromResult(Catalog.Load(id)));

    private static ValueTask<Product> GetOrSetTagged(FusionCache cache, int id) =>
        new(cache.GetOrSet($"tagged:{id}", _ => Catalog.Load(id), tags: [$"product:{id}"]));

    private static async Task Compare(Case measured)
    {
        List<double> rote = [], fusion = [];
        var loads = Catalog.Loads;
        for (var round = 0; round < Rounds; round++)
        {
            rote.Add(await TimeRote(measured));
            fusion.Add(await TimeFusion(measured));
        }

        if (Catalog.Loads != loads)
        {
            throw new InvalidOperationException($"{measured.Name}: a body ran, so not every timed call was a hit.");
        }

        var (ours, theirs) = (rote.Percentile(0.5), fusion.Percentile(0.5));
        Console.WriteLine($"| {measured.Name} | {ours:F1} | {theirs:F1} | {ours / theirs:F2} |");
    }

    private static async Task<double> TimeRote(Case measured)
    {
        using var coldMemory = Memo.Isolate(settings => settings.Store = measured.Store);
        return await Time(measured.Rote);
    }

    private static async Task<double> TimeFusion(Case measured)
    {
        using var coldMemory = new FusionCache(new FusionCacheOptions { DefaultEntryOptions = new(TimeSpan.FromHours(1)) });
        coldMemory.SetupDistributedCache(measured.Cache, Serializer);
        return await Time(id => measured.Fusion(coldMemory, id));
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

    private sealed record Case(
        string Name, IMemoStore Store, IDistributedCache Cache, Func<int, ValueTask<Product>> Rote, Func<FusionCache, int, ValueTask<Product>> Fusion);
}
