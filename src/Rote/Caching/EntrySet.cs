using System.Runtime.InteropServices;
using Rote.Caching.Eviction;
using Rote.CompilerServices;

namespace Rote.Caching;

/// <summary>A table's stored results, kept within their bound and lifetime. Used under the table's lock.</summary>
internal struct EntrySet<TKey, TValue>(MemoTable table)
    where TKey : struct, IKey<TKey>
{
    private const int LeastCapacityToShrink = 256;

    /// <summary>A field, so that the struct is changed in place.</summary>
    internal SlotArray<TKey, TValue> Slots = new();

    private EvictionPolicy? _policy;
    private PriorityQueue<EntryDetails, long>? _expiries;
    private long _maxSize;
    private long _size;
    private int _heldCount;
    private bool _hasDetails;

    /// <summary>Whether any entry has ever had a lifetime, so that calls must read the clock.</summary>
    internal bool IsTimed { get; private set; }

    internal readonly bool IsFull => _size >= _maxSize;

    internal readonly long NextDiscard => _expiries is not null && _expiries.TryPeek(out _, out long due) ? due : Instant.Never;

    internal readonly int Find(in TKey key, int hash)
    {
        int index = Slots.First(hash);
        while (index >= 0 && !(Slots[index].Hash == hash && KeyIdentity.AreSame(key, Slots[index].Key)))
        {
            index = Slots.After(index);
        }

        return index;
    }

    /// <summary>Stores a result whose key is absent. With <paramref name="heldSlots"/> it stays outside the bound until <see cref="Release"/>.</summary>
    internal void Add(in TKey key, int hash, in TValue value, EntryDetails? details, List<int>? heldSlots)
    {
        if (Slots.Count == Slots.Capacity)
        {
            Grow();
        }

        int index = Slots.Add(key, hash, value, details, isHeld: heldSlots is not null);
        if (details is not null)
        {
            Track(details);
        }

        if (heldSlots is null)
        {
            Admit(index);
        }
        else
        {
            heldSlots.Add(index);
            _heldCount++;
        }
    }

    internal void Describe(int index, EntryDetails details)
    {
        Volatile.Write(ref Slots[index].Details, details);
        _hasDetails = true;
    }

    /// <summary>Takes an entry out. If it <paramref name="isWrong"/>, what was built from it is dropped as well.</summary>
    internal void Remove(int index, bool isWrong)
    {
        if (Slots[index].IsHeld)
        {
            _heldCount--;
        }
        else
        {
            _policy?.Remove(index);
            _size -= Slots[index].Size;
        }

        Forget(Slots[index].Details, isWrong);
        Slots.Remove(index);
    }

    internal void Remove(DropNode node)
    {
        for (int index = Slots.First(node.KeyHash); index >= 0; index = Slots.After(index))
        {
            if (Slots[index].Details?.Node == node)
            {
                Remove(index, isWrong: false);
                return;
            }
        }
    }

    internal void Clear()
    {
        ForgetAllBut([], isWrong: true);
        _expiries = null;
        Rebuild([]);
    }

    internal void SetBound(long maxSize)
    {
        if (maxSize != _maxSize)
        {
            _maxSize = maxSize;
            Rebuild(ListLive());
        }
    }

    /// <summary>Brings the entries that a recursion held under the bound.</summary>
    internal void Release(List<int> heldSlots)
    {
        // After a large recursion, copying the few survivors beats evicting the rest one by one, and gives the memory back.
        bool rebuilds = heldSlots.Count > _maxSize && _heldCount <= heldSlots.Count;
        List<int> released = [];
        for (int i = heldSlots.Count - 1; i >= 0 && (!rebuilds || released.Count < _maxSize); i--)
        {
            // The slot may have been emptied or reused since.
            if (heldSlots[i] < Slots.Used && Slots[heldSlots[i]].IsHeld)
            {
                Slots[heldSlots[i]].Version &= ~Slot<TKey, TValue>.Held;
                released.Add(heldSlots[i]);
            }
        }

        released.Reverse();
        if (rebuilds)
        {
            table.Counters.CountEvictions(Slots.Count - released.Count);
            ForgetAllBut(released, isWrong: false);
            Rebuild(released);
            return;
        }

        _heldCount -= released.Count;
        foreach (int index in released)
        {
            Admit(index);
        }
    }

    internal void RemoveExpired(long now)
    {
        while (NextDiscard <= now)
        {
            EntryDetails details = _expiries!.Dequeue();
            if (details.IsRemoved)
            {
                continue;
            }

            if (details.DiscardAt > now)
            {
                _expiries.Enqueue(details, details.DiscardAt);
                continue;
            }

            int index = Slots.First(details.KeyHash);
            while (Slots[index].Details != details)
            {
                index = Slots.After(index);
            }

            Remove(index, isWrong: false);
        }
    }

    /// <summary>Gives back the arrays of a table that has mostly emptied.</summary>
    internal void Shrink()
    {
        if (Slots.Capacity >= LeastCapacityToShrink && Slots.Count < Slots.Capacity / 8 && _heldCount == 0)
        {
            Rebuild(ListLive());
            _expiries?.TrimExcess();
        }
    }

    internal readonly List<int> ListLive()
    {
        var live = new List<int>(Slots.Count);
        for (int index = 0; index < Slots.Used; index++)
        {
            if (Slots[index].IsLive)
            {
                live.Add(index);
            }
        }

        return live;
    }

    private void Admit(int index)
    {
        _size += Slots[index].Size;
        if (_maxSize == Memo.Unbounded)
        {
            return;
        }

        // The policy grows only on admission, since most of what a large recursion holds is never admitted.
        _policy ??= new EvictionPolicy(_maxSize);
        if (index >= _policy.Marks.Length)
        {
            _policy.Grow(Slots.Capacity);
            Publish();
        }

        _policy.Add(index, Slots[index].Hash);

        // Unsigned, since two sizes within the bound may sum past long.MaxValue.
        while ((ulong)_size > (ulong)_maxSize)
        {
            int victim = _policy.Evict();
            _size -= Slots[victim].Size;
            Forget(Slots[victim].Details, isWrong: false);
            Slots.Remove(victim);
            table.Counters.CountEvictions(1);
        }
    }

    private void Track(EntryDetails details)
    {
        _hasDetails = true;
        IsTimed |= details.IsTimed;
        if (details.DiscardAt == Instant.Never)
        {
            return;
        }

        // Removed entries stay queued until they are due, or until they outnumber the others.
        _expiries = _expiries is null ? new()
            : _expiries.Count > (Slots.Count * 2) + 16 ? new(_expiries.UnorderedItems.Where(static item => !item.Element.IsRemoved))
            : _expiries;
        _expiries.Enqueue(details, details.DiscardAt);
    }

    private void Grow()
    {
        // One slot past the bound holds the newcomer while a victim is chosen.
        long capacity = Math.Max(1, Slots.Capacity * 2L);
        Slots.Grow((int)Math.Min(Slots.Capacity <= _maxSize && capacity >= _maxSize ? _maxSize + 1 : capacity, Array.MaxLength));
        Publish();
    }

    private readonly void Publish()
    {
        if (_policy is not null)
        {
            Slots.View.Marks = _policy.Marks;
        }

        table.Publish(Slots.View);
    }

    private void Rebuild(List<int> survivors)
    {
        Slots.Keep(CollectionsMarshal.AsSpan(survivors));
        (_policy, _size, _heldCount) = (null, 0, 0);
        Publish();
        for (int index = 0; index < survivors.Count; index++)
        {
            Admit(index);
        }
    }

    private readonly void ForgetAllBut(List<int> survivors, bool isWrong)
    {
        foreach (int index in _hasDetails ? ListLive().Except(survivors) : [])
        {
            Forget(Slots[index].Details, isWrong);
        }
    }

    private readonly void Forget(EntryDetails? details, bool isWrong)
    {
        if (details is null)
        {
            return;
        }

        (details.IsRemoved, details.Task) = (true, null);
        if (details.Node is { } node)
        {
            if (isWrong)
            {
                table.Realm.Drops.Drop(node);
            }
            else
            {
                table.Realm.Drops.Retire(node);
            }
        }
    }
}
