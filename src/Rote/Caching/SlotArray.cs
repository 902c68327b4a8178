using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Rote.CompilerServices;

namespace Rote.Caching;

/// <summary>One entry. <see cref="Version"/> changes whenever the slot is filled or emptied.</summary>
internal struct Slot<TKey, TValue>
{
    public const int Live = 1;

    /// <summary>The entry is outside the bound and the eviction policy, until the recursion that made it returns.</summary>
    public const int Held = 2;

    public const int Generation = 4;

    public EntryDetails? Details;
    public int Version;
    public int Hash;

    /// <summary>The next slot of the bucket or of the free list, plus one.</summary>
    public int Next;
    public TKey Key;
    public TValue Value;

    public readonly bool IsLive => (Version & Live) != 0;

    public readonly bool IsHeld => (Version & Held) != 0;

    public readonly long Size => Details?.Size ?? 1;
}

/// <summary>A chained hash table in two arrays, with one writer at a time and any number of readers that take no lock.</summary>
/// <remarks>
/// Entries are not objects, so a miss allocates none and the collector has none to trace. Slots are reused in place: a
/// reader copies what it needs and accepts the copy only if the slot's version has not moved, so no value is ever torn.
/// A reader that races with the writer may lose its way and miss; callers then look again under the lock.
/// Growing copies to new arrays. The old ones never change again, and only calls that had already begun can see them.
/// </remarks>
internal struct SlotArray<TKey, TValue>()
    where TKey : struct, IKey<TKey>
{
    // Short chains spare mispredicted branches, and in a small table they cost little memory.
    private const int MostSparseSlots = 16_384;

    private static readonly int[] NoBuckets = [0];

    private int[] _buckets = NoBuckets;
    private Slot<TKey, TValue>[] _slots = [];
    private int _free;

    internal int Count { get; private set; }

    /// <summary>No slot at or past this index has ever been filled.</summary>
    internal int Used { get; private set; }

    internal readonly int Capacity => _slots.Length;

    internal readonly ref Slot<TKey, TValue> this[int index] => ref _slots[index];

    /// <summary>Looks a key up without the lock.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal bool TryRead<TProbe>(scoped ref TProbe key, out int index, out TValue value, out EntryDetails? details)
        where TProbe : IKeyProbe<TKey>, allows ref struct
    {
        int hash = key.Hash;
        Slot<TKey, TValue>[] slots = Volatile.Read(ref _slots);
        index = BucketOf(_buckets, hash) - 1;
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

    /// <summary>Returns the first slot of a hash's chain, or -1.</summary>
    internal readonly int First(int hash) => BucketOf(_buckets, hash) - 1;

    internal readonly int After(int index) => _slots[index].Next - 1;

    /// <summary>Fills a slot, of which there must be a free one.</summary>
    internal int Add(in TKey key, int hash, in TValue value, EntryDetails? details, bool isHeld)
    {
        int index = _free != 0 ? _free - 1 : Used++;
        ref Slot<TKey, TValue> slot = ref _slots[index];
        ref int bucket = ref BucketOf(_buckets, hash);
        _free = _free != 0 ? slot.Next : 0;
        (slot.Key, slot.Hash, slot.Value, slot.Next) = (key, hash, value, bucket);
        if (details is not null)
        {
            slot.Details = details;
        }

        Volatile.Write(ref slot.Version, (slot.Version + Slot<TKey, TValue>.Generation) | Slot<TKey, TValue>.Live | (isHeld ? Slot<TKey, TValue>.Held : 0));
        Volatile.Write(ref bucket, index + 1);
        Count++;
        return index;
    }

    internal void Remove(int index)
    {
        ref Slot<TKey, TValue> slot = ref _slots[index];
        slot.Version = (slot.Version & -Slot<TKey, TValue>.Generation) + Slot<TKey, TValue>.Generation;
        Volatile.WriteBarrier();

        ref int link = ref BucketOf(_buckets, slot.Hash);
        while (link != index + 1)
        {
            link = ref _slots[link - 1].Next;
        }

        link = slot.Next;
        (slot.Key, slot.Value, slot.Details, slot.Next) = (default, default!, null, _free);
        _free = index + 1;
        Count--;
    }

    /// <summary>Grows a full table. Slots keep their numbers.</summary>
    internal void Grow(int capacity)
    {
        var slots = new Slot<TKey, TValue>[capacity];
        _slots.CopyTo(slots, 0);
        Publish(slots, Count);
    }

    /// <summary>Keeps only the given slots, renumbered from zero in that order, in arrays just large enough.</summary>
    internal void Keep(ReadOnlySpan<int> indexes)
    {
        Slot<TKey, TValue>[] slots = indexes.IsEmpty ? [] : new Slot<TKey, TValue>[indexes.Length + 1];
        for (int i = 0; i < indexes.Length; i++)
        {
            slots[i] = _slots[indexes[i]];
            slots[i].Version = Slot<TKey, TValue>.Live;
        }

        Publish(slots, indexes.Length);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ref int BucketOf(int[] buckets, int hash) =>
        ref Unsafe.Add(ref MemoryMarshal.GetArrayDataReference(buckets), (uint)(hash & (buckets.Length - 1)));

    private void Publish(Slot<TKey, TValue>[] slots, int count)
    {
        long wanted = (long)slots.Length * (slots.Length <= MostSparseSlots ? 4 : 1);
        int[] buckets = wanted == 0 ? NoBuckets : new int[BitOperations.RoundUpToPowerOf2((uint)Math.Min(wanted, 1 << 30))];
        for (int i = 0; i < count; i++)
        {
            ref int bucket = ref BucketOf(buckets, slots[i].Hash);
            slots[i].Next = bucket;
            bucket = i + 1;
        }

        Volatile.Write(ref _slots, slots);
        Volatile.Write(ref _buckets, buckets);
        (Count, Used, _free) = (count, count, 0);
    }
}
