using System.Collections.Concurrent;
using Microsoft.Extensions.Caching.Memory;

namespace Rote.Benchmarks.Measured;

/// <summary>Bytes that stay on the heap after a full collection.</summary>
internal static partial class Footprint
{
    private const int Instances = 200_000;

    // Nothing is let go until the end: what dies late, as a cache with a finalizer does, would come off the next figure.
    private static readonly List<object> Kept = [];

    internal static void Run(Findings findings)
    {
        findings.Comparisons.Add(PerEntry(100_000));
        findings.Comparisons.Add(PerEntry(1_000_000));

        double plain = PerInstance(() => new Plain());
        double unused = PerInstance(() => new Memoized());
        double used = PerInstance(() =>
        {
            var instance = new Memoized();
            _ = instance.Twice;
            return instance;
        });
        findings.Comparisons.Add(new("A parameterless member, unused", "B per instance", new(Figure.Rote, Math.Round(unused - plain), Target.AtMost(8))));
        findings.Comparisons.Add(new("A parameterless member, used", "B per instance", new(Figure.Rote, Math.Round(used - plain), Target.AtMost(64))));
        Kept.Clear();
    }

    // The bounded caches see twice as many keys as fit, so that their eviction history is counted.
    private static Comparison PerEntry(int entries) => new(
        $"Memory, {entries:N0} int entries",
        "B per entry",
        new(Figure.Rote, Retained(() => Filled(Memo.Of((int n) => n, options: new MemoOptions { MaxSize = entries }), 2 * entries, (f, n) => f(n))) / entries),
        new(Peers.Dictionary, Retained(() => Filled(new ConcurrentDictionary<int, int>(), entries, (cache, n) => cache[n] = n)) / entries),
        new(Peers.Lru, Retained(() => Filled(Peers.NewLru<int>(entries), 2 * entries, (cache, n) => cache.GetOrAdd(n, n => n))) / entries, Target.Below(1)),
        new(Peers.Memory, Retained(() => Filled(Peers.NewMemoryCache(), entries, (cache, n) => cache.Set(n, n))) / entries));

    private static TCache Filled<TCache>(TCache cache, int keys, Func<TCache, int, int> add)
    {
        for (int key = 0; key < keys; key++)
        {
            add(cache, key);
        }

        return cache;
    }

    private static double PerInstance(Func<object> create) =>
        Retained(() => Enumerable.Range(0, Instances).Select(_ => create()).ToArray()) / Instances;

    private static double Retained(Func<object> create)
    {
        long before = GC.GetTotalMemory(forceFullCollection: true);
        Kept.Add(create());
        return GC.GetTotalMemory(forceFullCollection: true) - before;
    }

    // The field fills the smallest object, in which a first field would be free.
    private sealed class Plain
    {
        private readonly long _value = 1;

        public long Twice => 2 * _value;
    }

    private sealed partial class Memoized
    {
        private readonly long _value = 1;

        [Memoize]
        public long Twice => 2 * _value;
    }
}
