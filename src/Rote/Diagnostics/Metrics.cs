using System.Diagnostics.Metrics;
using Rote.Caching;

namespace Rote.Diagnostics;

/// <summary>Publishes the caches' own counters by name. The instruments are read on collection, so a call does nothing for them.</summary>
internal static class Metrics
{
    internal const string SourceName = "Rote";
    internal const string CacheNameTag = "rote.cache.name";

    private static readonly Meter Meter = new(SourceName);

    // The scopes of Memo.Isolate are counted once they end.
    private static readonly CacheRegistry EndedScopes = new();

    private static int s_isPublished;

    internal static void Publish()
    {
        if (s_isPublished != 0 || Interlocked.Exchange(ref s_isPublished, 1) != 0)
        {
            return;
        }

        AddCounter("rote.cache.hits", "{call}", "Calls that did not run the body.", static stats => stats.Hits);
        AddCounter("rote.cache.misses", "{call}", "Starts of a memoized body.", static stats => stats.Misses);
        AddCounter("rote.cache.evictions", "{entry}", "Entries dropped to make room.", static stats => stats.Evictions);
        AddCounter("rote.store.hits", "{call}", "Hits that came from the store.", static stats => stats.StoreHits);
        AddCounter("rote.store.errors", "{error}", "Store operations that failed.", static stats => stats.StoreErrors);
        AddCounter("rote.computation.time", "s", "Time spent in memoized bodies.", static stats => stats.TimeSpent.TotalSeconds);
        Meter.CreateObservableUpDownCounter("rote.cache.entries", static () => Measure(static stats => stats.Count), "{entry}", "Entries in memory.");
    }

    internal static void AddEndedScope(CacheRegistry scope)
    {
        foreach ((string name, MemoStats stats) in scope.TotalsByName())
        {
            EndedScopes.Remember(name, stats);
        }
    }

    private static void AddCounter<T>(string name, string unit, string description, Func<MemoStats, T> read)
        where T : struct => Meter.CreateObservableCounter(name, () => Measure(read), unit, description);

    private static IEnumerable<Measurement<T>> Measure<T>(Func<MemoStats, T> read)
        where T : struct =>
        Realm.Process.Registry.TotalsByName().Concat(EndedScopes.TotalsByName())
            .AggregateBy(static cache => cache.Key, default(MemoStats), static (sum, cache) => sum.Plus(cache.Value))
            .Select(cache => new Measurement<T>(read(cache.Value), new KeyValuePair<string, object?>(CacheNameTag, cache.Key)));
}
