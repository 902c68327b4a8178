using BitFaster.Caching;
using BitFaster.Caching.Lru;

namespace Rote.Benchmarks.Timed;

public partial class ExpiringHits : Hits
{
    private const string AfterWrite = "Hit: int, with expiry";
    private const string AfterIdle = "Hit: int, with idle expiry";

    private static readonly ICache<int, int> Lru = Peers.LruBuilder<int>().WithExpireAfterWrite(TimeSpan.FromHours(1)).WithAtomicGetOrAdd().Build();
    private static readonly ICache<int, int> IdleLru = Peers.LruBuilder<int>().WithExpireAfterAccess(TimeSpan.FromHours(1)).WithAtomicGetOrAdd().Build();

    [Benchmark, Subject(AfterWrite)]
    public int ByRote() => Expiring(NextNumber());

    [Benchmark, Rival(AfterWrite, "BitFaster ConcurrentTLru", AtMost = Peers.LruTarget)]
    public int ByLru() => Lru.GetOrAdd(NextNumber(), static n => Compute(n));

    [Benchmark, Subject(AfterIdle)]
    public int IdleByRote() => Idling(NextNumber());

    [Benchmark, Rival(AfterIdle, Peers.Lru, AtMost = Peers.LruTarget)]
    public int IdleByLru() => IdleLru.GetOrAdd(NextNumber(), static n => Compute(n));

    [Memoize(ExpireAfter = "1h")]
    private static int Expiring(int n) => Compute(n);

    [Memoize(ExpireAfterIdle = "1h")]
    private static int Idling(int n) => Compute(n);
}
