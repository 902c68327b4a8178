using Rote.CompilerServices;

namespace Rote.Caching;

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
    private Slot<TKey, TValue>[] _slots = [];
    private int _free;

    /// <summary>The arrays as readers see them. Growing and keeping replace it.</summary>
    internal SlotView<TKey, TValue> View { get; private set; } = SlotView<TKey, TValue>.Empty;

    internal int Count { get; private set; }

    /// <summary>No slot at or past this index has ever been filled.</summary>
    internal int Used { get; private set; }

    internal readonly int Capacity => _slots.Length;

    internal readonly ref Slot<TKey, TValue> this[int index] => ref _slots[index];

    /// <summary>Returns the first slot of a hash's chain, or -1.</summary>
    internal readonly int First(int hash) => View.BucketOf(hash) - 1;

    internal readonly int After(int index) => _slots[index].Next - 1;

    /// <summary>Fills a slot, of which there must be a free one.</summary>
    internal int Add(in TKey key, int hash, in TValue value, EntryDetails? details, bool isHeld)
    {
        int index = _free != 0 ? _free - 1 : Used++;
        ref Slot<TKey, TValue> slot = ref _slots[index];
        ref int bucket = ref View.BucketOf(hash);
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

        ref int link = ref View.BucketOf(slot.Hash);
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

    private void Publish(Slot<TKey, TValue>[] slots, int count)
    {
        View = new SlotView<TKey, TValue>(slots);
        for (int i = 0; i < count; i++)
        {
            ref int bucket = ref View.BucketOf(slots[i].Hash);
            slots[i].Next = bucket;
            bucket = i + 1;
        }

        (_slots, Count, Used, _free) = (slots, count, count, 0);
    }
}
