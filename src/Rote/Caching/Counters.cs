using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Rote.Caching;

/// <summary>A table's counters. They outlive it in the registry, so that totals by name never fall.</summary>
/// <remarks>
/// Hits are counted exactly with neither an atomic instruction nor a thread-static lookup. No two live threads share a
/// page of stack, so the page of a local variable names a single writer. A page that keeps hitting claims a stripe for
/// good and then increments it plainly; all other pages fall back to an atomic increment on their stripe.
/// </remarks>
/// <param name="isStriped">Whether to spend 2 KB on stripes. They are made up front, because a hit must not allocate.</param>
internal sealed class Counters(bool isStriped)
{
    private const int PageBits = 12;
    private const int StripeBits = 5;
    private const int HitsBeforeClaiming = 256;
    private const int MissesBeforeJudging = 4096;
    private const long BriefTicks = 2 * TimeSpan.TicksPerMicrosecond;

    private readonly Stripe[]? _stripes = isStriped ? new Stripe[1 << StripeBits] : null;
    private long _hits;
    private long _misses;
    private long _evictions;
    private long _storeHits;
    private long _storeErrors;
    private long _ticksSpent;

    /// <summary>Whether the body has run often and takes so little time that two precise timestamps would be much of a miss.</summary>
    internal bool IsBodyBrief => _misses >= MissesBeforeJudging && _ticksSpent < _misses * BriefTicks;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    [SkipLocalsInit]
    internal unsafe void CountHit()
    {
        if (_stripes is not { } stripes)
        {
            Interlocked.Increment(ref _hits);
            return;
        }

        // Stacks are aligned alike, so the low bits of a page alone would collide.
        byte local;
        nuint page = (nuint)(&local) >> PageBits;
        ref Stripe stripe = ref Unsafe.Add(ref MemoryMarshal.GetArrayDataReference(stripes), ((uint)page * 0x9E3779B1) >> (32 - StripeBits));
        if (stripe.Owner == page)
        {
            stripe.OwnHits++;
        }
        else if (Interlocked.Increment(ref stripe.SharedHits) >= HitsBeforeClaiming && stripe.Owner == 0)
        {
            Interlocked.CompareExchange(ref stripe.Owner, page, 0);
        }
    }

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

    internal MemoStats Read()
    {
        long hits = Volatile.Read(ref _hits);
        foreach (ref Stripe stripe in _stripes.AsSpan())
        {
            hits += Volatile.Read(ref stripe.OwnHits) + Volatile.Read(ref stripe.SharedHits);
        }

        return new MemoStats
        {
            Hits = hits,
            Misses = Volatile.Read(ref _misses),
            Evictions = Volatile.Read(ref _evictions),
            StoreHits = Volatile.Read(ref _storeHits),
            StoreErrors = Volatile.Read(ref _storeErrors),
            TimeSpent = TimeSpan.FromTicks(Volatile.Read(ref _ticksSpent)),
        };
    }

    // A cache line each.
    [StructLayout(LayoutKind.Sequential, Size = 64)]
    private struct Stripe
    {
        public nuint Owner;
        public long OwnHits;
        public long SharedHits;
    }
}
