using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Rote.Caching.Eviction;
using Rote.CompilerServices;

namespace Rote.Caching;

/// <summary>
/// All that a hit reads of a <see cref="SlotArray{TKey, TValue}"/>. It is an object of its own so that it shares no cache
/// line with the lock and the counts, which every miss on another core writes.
/// </summary>
internal sealed class SlotView<TKey, TValue>
    where TKey : struct, IKey<TKey>
{
    // Short chains spare mispredicted branches, and in a small table they cost little memory.
    private const int MostSparseSlots = 8192;

    internal static readonly SlotView<TKey, TValue> Empty = new([]);

    private readonly Slot<TKey, TValue>[] _slots;
    private readonly int[] _buckets;
    private readonly int _mask;

    internal SlotView(Slot<TKey, TValue>[] slots)
    {
        long wanted = slots.Length * (slots.Length <= MostSparseSlots ? 4L : 2L);
        _slots = slots;
        _buckets = new int[BitOperations.RoundUpToPowerOf2((uint)Math.Clamp(wanted, 1, 1 << 30))];
        _mask = _buckets.Length - 1;
    }

    /// <summary>The eviction policy's marks; none if the table is unbounded.</summary>
    internal byte[] Marks { get; set; } = [];

    /// <summary>Looks a key up without the lock.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal bool TryRead<TProbe>(scoped ref TProbe key, out int index, out TValue value, out EntryDetails? details)
        where TProbe : IKeyProbe<TKey>, allows ref struct
    {
        int hash = key.Hash;
        Slot<TKey, TValue>[] slots = _slots;
        index = BucketOf(hash) - 1;
        while ((uint)index < (uint)slots.Length)
        {
            ref Slot<TKey, TValue> slot = ref slots[index];

            // An empty slot can never have this version, nor come to have it.
            int liveVersion = Volatile.Read(ref slot.Version) | Slot<TKey, TValue>.Live;
            TKey stored = slot.Key;
            if ((!RuntimeHelpers.IsReferenceOrContainsReferences<TKey>() || slot.Hash == hash) && key.Matches(in stored))
            {
                value = slot.Value;
                details = slot.Details;
                Volatile.ReadBarrier();
                if (slot.Version == liveVersion)
                {
                    return true;
                }

                break;
            }

            index = slot.Next - 1;
        }

        value = default!;
        details = null;
        return false;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal void Touch(int index) => EvictionPolicy.Touch(Marks, index);

    /// <summary>The first slot of a hash's chain, plus one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal ref int BucketOf(int hash) => ref Unsafe.Add(ref MemoryMarshal.GetArrayDataReference(_buckets), (uint)(hash & _mask));
}
