using System.Collections.Concurrent;
using BitFaster.Caching;

namespace Rote.Benchmarks.Timed;

public partial class StringIntHits : Hits
{
    private const string Same = "Hit: (string, int), the same object";
    private const string Equal = "Hit: (string, int), an equal copy";

    private static readonly ConcurrentDictionary<(string, int), int> Dictionary = new();
    private static readonly ICache<(string, int), int> Lru = Peers.NewLru<(string, int)>();

    [Benchmark, Subject(Same)]
    public int SameByRote() => FromRote(Names, Next());

    [Benchmark, Rival(Same, Peers.Dictionary, AtMost = Peers.DictionaryTarget)]
    public int SameByDictionary() => FromDictionary(Names, Next());

    [Benchmark, Rival(Same, Peers.Lru, AtMost = Peers.LruTarget)]
    public int SameByLru() => FromLru(Names, Next());

    [Benchmark, Subject(Equal)]
    public int EqualByRote() => FromRote(NameCopies, Next());

    [Benchmark, Rival(Equal, Peers.Dictionary, AtMost = Peers.DictionaryTarget)]
    public int EqualByDictionary() => FromDictionary(NameCopies, Next());

    [Benchmark, Rival(Equal, Peers.Lru, AtMost = Peers.LruTarget)]
    public int EqualByLru() => FromLru(NameCopies, Next());

    protected override void Store(int index) => _ = FromRote(Names, index) + FromDictionary(Names, index) + FromLru(Names, index);

    private static int FromRote(string[] names, int index) => Memoized(names[index], index);

    private static int FromDictionary(string[] names, int index) => Dictionary.GetOrAdd((names[index], index), static key => Compute(key.Item2));

    private static int FromLru(string[] names, int index) => Lru.GetOrAdd((names[index], index), static key => Compute(key.Item2));

    [Memoize]
    private static int Memoized(string name, int page) => Compute(name.Length + page);
}
