namespace Rote.Caching.Eviction;

/// <summary>
/// How many entries the window should hold. Each event that argues for recency or for frequency
/// moves it by a few entries or a fraction of one, so it settles where the two regions gain equally.
/// </summary>
internal struct WindowTarget
{
    private const int FractionBits = 5;
    private const int OneEntry = 1 << FractionBits;

    private long _size;

    internal readonly int Entries => (int)Math.Max(1, _size >> FractionBits);

    /// <summary>Keeps the target between 1/256 and 13/16 of the cache, so that both regions go on giving evidence.</summary>
    internal void Limit(int count)
    {
        long all = (long)count << FractionBits;
        _size = Math.Min(Math.Max(_size, all >> 8), (all * 13) >> 4);
    }

    /// <summary>A key worth keeping came back: a window larger by <paramref name="shortfall"/> would have held it.</summary>
    internal void NoteWindowGhost(long shortfall, int count, int mainCount) =>
        _size += shortfall < count / 8 ? 4 * OneEntry : shortfall < mainCount ? OneEntry / 2 : 0;

    /// <summary>A key came back that a main region larger by <paramref name="shortfall"/> would have held.</summary>
    internal void NoteMainGhost(long shortfall, int count) => _size -= shortfall < count / 2 ? 2 * OneEntry : 0;

    internal void NoteWindowHit() => _size += OneEntry / 8;

    internal void NoteMainHit() => _size -= OneEntry / 32;
}
