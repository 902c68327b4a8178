using System.Globalization;
using Rote.Diagnostics;

namespace Rote;

/// <summary>A cache's counters. They are exact once calls have returned, and <see cref="MemoCache.Clear"/> keeps them.</summary>
public readonly record struct MemoStats
{
    /// <summary>Calls served from memory, from the store, or by waiting for another caller's computation.</summary>
    public long Hits { get; init; }

    /// <summary>Starts of the body, failed or not.</summary>
    public long Misses { get; init; }

    /// <summary>Entries dropped to make room.</summary>
    public long Evictions { get; init; }

    /// <summary>Entries in memory.</summary>
    public long Count { get; init; }

    /// <summary>The bound in force, or <see cref="Memo.Unbounded"/>.</summary>
    public long MaxSize { get; init; }

    /// <summary>The hits that came from the store.</summary>
    public long StoreHits { get; init; }

    /// <summary>Store operations that failed.</summary>
    public long StoreErrors { get; init; }

    /// <summary>Time spent in the body. Recursive calls are not timed twice.</summary>
    public TimeSpan TimeSpent { get; init; }

    /// <summary>The share of calls, from 0 to 1, that did not run the body.</summary>
    public double HitRatio => Hits == 0 ? 0 : (double)Hits / (Hits + Misses);

    /// <summary>An estimate: the mean time of a miss, for each call that did not run the body.</summary>
    public TimeSpan TimeSaved => Misses == 0 ? TimeSpan.Zero : TimeSpan.FromTicks(long.CreateSaturating((double)TimeSpent.Ticks / Misses * Hits));

    /// <summary>Prints the hits, misses, entries and time saved.</summary>
    public override string ToString() => string.Create(
        CultureInfo.InvariantCulture,
        $"{Hits} hits{(StoreHits > 0 ? $" ({StoreHits} from the store)" : "")}, {Misses} misses ({HitRatio:0.#%} hit), {Count} entries, {Report.Print(TimeSaved)} saved");

    internal MemoStats Plus(MemoStats other) => new()
    {
        Hits = Hits + other.Hits,
        Misses = Misses + other.Misses,
        Evictions = Evictions + other.Evictions,
        Count = Count + other.Count,
        MaxSize = long.CreateSaturating((Int128)MaxSize + other.MaxSize),
        StoreHits = StoreHits + other.StoreHits,
        StoreErrors = StoreErrors + other.StoreErrors,
        TimeSpent = TimeSpent + other.TimeSpent,
    };
}
