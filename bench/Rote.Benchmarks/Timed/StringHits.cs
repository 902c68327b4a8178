using System.Collections.Concurrent;
using BitFaster.Caching;
using Microsoft.Extensions.Caching.Memory;

namespace Rote.Benchmarks.Timed;

public partial class StringHits : Hits
{
    private const string Same = "Hit: string, the same object";
    private const string Equal = "Hit: string, an equal copy";

    private static readonly ConcurrentDictionary<string, int> Dictionary = new();
    private static readonly ICache<string, int> Lru = Peers.NewLru<string>();
    private static readonly MemoryCache Memory = Peers.NewMemoryCache();

    [Benchmark, Subject(Same)]
    public int SameByRote() => Memoized(Names[Next()]);

    [Benchmark, Rival(Same, Peers.Dictionary)]
    public int SameByDictionary() => FromDictionary(Names[Next()]);

    [Benchmark, Rival(Same, Peers.Lru, AtMost = Peers.LruTarget)]
    public int SameByLru() => FromLru(Names[Next()]);

    [Benchmark, Subject(Equal)]
    public int EqualByRote() => Memoized(NameCopies[Next()]);

    [Benchmark, Rival(Equal, Peers.Dictionary)]
    public int EqualByDictionary() => FromDictionary(NameCopies[Next()]);

    [Benchmark, Rival(Equal, Peers.Lru, AtMost = Peers.LruTarget)]
    public int EqualByLru() => FromLru(NameCopies[Next()]);

    [Benchmark, Rival(Equal, Peers.Memory, AtMost = Peers.MemoryTarget)]
    public int EqualByMemoryCache() => FromMemoryCache(NameCopies[Next()]);

    protected override void Store(int index) =>
        _ = Memoized(Names[index]) + FromDictionary(Names[index]) + FromLru(Names[index]) + FromMemoryCache(Names[index]);

    private static int FromDictionary(string name) => Dictionary.GetOrAdd(name, static name => Compute(name.Length));

    private static int FromLru(string name) => Lru.GetOrAdd(name, static name => Compute(name.Length));

    private static int FromMemoryCache(string name) => Memory.GetOrCreate(name, static _ => Compute(1));

    [Memoize]
    private static int Memoized(string name) => Compute(name.Length);
}
