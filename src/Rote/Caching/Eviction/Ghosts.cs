using System.Numerics;

namespace Rote.Caching.Eviction;

/// <summary>The region that a key was evicted from.</summary>
internal enum Region
{
    None,
    Window,
    Main,
}

/// <summary>
/// A lossy memory of evicted keys, in two 4-byte cells per entry of the cache. A key has one cell and
/// overwrites whatever is there, so old keys fade at no cost. A cell holds a coarse time (16 bits), a
/// fingerprint (14 bits) and a <see cref="Region"/> (2 bits). A wrong answer can only cost a miss.
/// </summary>
internal readonly struct Ghosts
{
    private const int TimeShift = 16;
    private const uint FingerprintBits = 0xFFFC;
    private const uint RegionBits = 3;

    // Times are kept to about a thousandth of the entry count. They wrap after some 64 times that
    // count, by when the cell has been overwritten.
    private const int ResolutionBits = 10;

    private readonly uint[]? _cells;
    private readonly int _coarseness;

    internal Ghosts(int entries)
    {
        _cells = new uint[Math.Min(2L * entries, Array.MaxLength)];
        _coarseness = Math.Max(0, BitOperations.Log2((uint)entries) - ResolutionBits + 1);
    }

    internal bool Exist => _cells is not null;

    internal bool AreTooFewFor(int entries) => _cells is null || _cells.Length < entries + (long)(entries >> 1);

    internal void Remember(uint hash, Region region, uint time) =>
        CellOf(hash) = (time >> _coarseness << TimeShift) | Fingerprint(hash) | (uint)region;

    /// <summary>Forgets the key, and says where it was evicted from and with what time.</summary>
    internal Region Recall(uint hash, out ushort coarseTime)
    {
        ref uint cell = ref CellOf(hash);
        coarseTime = (ushort)(cell >> TimeShift);
        if ((cell & FingerprintBits) != Fingerprint(hash))
        {
            return Region.None;
        }

        var region = (Region)(cell & RegionBits);
        cell = 0;
        return region;
    }

    internal long Age(ushort coarseTime, uint now) => (long)(ushort)((now >> _coarseness) - coarseTime) << _coarseness;

    // The cell comes from the hash's high bits, and the fingerprint from the lowest that a node keeps.
    private static uint Fingerprint(uint hash) => (hash >> 1) & FingerprintBits;

    private ref uint CellOf(uint hash) => ref _cells![(int)(((ulong)hash * (uint)_cells.Length) >> 32)];
}
