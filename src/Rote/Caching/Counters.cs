namespace Rote.Caching;

/// <summary>A table's counters. They outlive it in the registry, so that totals by name never fall.</summary>
internal sealed class Counters(HitStripes? stripes)
{
    private const int MissesBeforeJudging = 4096;
    private const long BriefTicks = 2 * TimeSpan.TicksPerMicrosecond;

    private long _hits;
    private long _misses;
    private long _evictions;
    private long _storeHits;
    private long _storeErrors;
    private long _ticksSpent;

    /// <summary>Whether the body has run often and takes so little time that two precise timestamps would be much of a miss.</summary>
    internal bool IsBodyBrief => _misses >= MissesBeforeJudging && _ticksSpent < _misses * BriefTicks;

    internal void CountHit() => Interlocked.Increment(ref _hits);

    /// <summary>Takes back the hit of a caller whose wait gave it nothing, and that now starts over.</summary>
    internal void UncountHit() => Interlocked.Decrement(ref _hits);

    internal void CountMiss() => Interlocked.Increment(ref _misses);

    /// <summary>Called under the table's lock.</summary>
    internal void CountEvictions(int count) => _evictions += count;

    internal void CountStoreHit() => Interlocked.Increment(ref _storeHits);

    internal void CountStoreError() => Interlocked.Increment(ref _storeErrors);

    internal void CountTime(TimeSpan spent) => Interlocked.Add(ref _ticksSpent, spent.Ticks);

    internal void Add(long hits, long misses, TimeSpan spent)
    {
        Interlocked.Add(ref _hits, hits);
        Interlocked.Add(ref _misses, misses);
        CountTime(spent);
    }

    internal MemoStats Read() => new()
    {
        Hits = Volatile.Read(ref _hits) + (stripes?.Sum() ?? 0),
        Misses = Volatile.Read(ref _misses),
        Evictions = Volatile.Read(ref _evictions),
        StoreHits = Volatile.Read(ref _storeHits),
        StoreErrors = Volatile.Read(ref _storeErrors),
        TimeSpent = TimeSpan.FromTicks(Volatile.Read(ref _ticksSpent)),
    };
}
