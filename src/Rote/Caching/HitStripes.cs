using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Rote.Caching;

/// <summary>Counts a hot table's hits, in 2 KB. It is made with the table, because a hit must not allocate.</summary>
/// <remarks>
/// Hits are counted exactly with neither an atomic instruction nor a thread-static lookup. No two live threads share a
/// page of stack, so the page of a local variable names a single writer. A page that keeps hitting claims a stripe for
/// good and then increments it plainly; all other pages fall back to an atomic increment on their stripe.
/// </remarks>
internal sealed class HitStripes
{
    private const int PageBits = 12;
    private const int StripeBits = 5;
    private const int HitsBeforeClaiming = 256;

    private Stripes _stripes;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    [SkipLocalsInit]
    internal unsafe void Count()
    {
        // Stacks are aligned alike, so the low bits of a page alone would collide.
        byte local;
        nuint page = (nuint)(&local) >> PageBits;
        ref Stripe stripe = ref Unsafe.Add(ref _stripes[0], ((uint)page * 0x9E3779B1) >> (32 - StripeBits));
        if (stripe.Owner == page)
        {
            stripe.OwnHits++;
        }
        else if (Interlocked.Increment(ref stripe.SharedHits) >= HitsBeforeClaiming && stripe.Owner == 0)
        {
            Interlocked.CompareExchange(ref stripe.Owner, page, 0);
        }
    }

    internal long Sum()
    {
        long hits = 0;
        foreach (ref Stripe stripe in _stripes)
        {
            hits += Volatile.Read(ref stripe.OwnHits) + Volatile.Read(ref stripe.SharedHits);
        }

        return hits;
    }

    // A cache line each.
    [StructLayout(LayoutKind.Sequential, Size = 64)]
    private struct Stripe
    {
        public nuint Owner;
        public long OwnHits;
        public long SharedHits;
    }

    [InlineArray(1 << StripeBits)]
    private struct Stripes
    {
        private Stripe _first;
    }
}
