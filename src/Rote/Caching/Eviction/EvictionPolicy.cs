using System.Runtime.CompilerServices;

namespace Rote.Caching.Eviction;

/// <summary>Chooses which slot of a full table to empty.</summary>
/// <remarks>
/// <para>
/// A new entry waits in a FIFO window. If it is hit there it moves to the main region, a CLOCK whose
/// hand turns marks into credit; if not, it is evicted and leaves a ghost. A key that returns goes
/// straight to the main region only if it was last used later than the entry it would displace, the
/// test of LIRS (Jiang and Zhang). So a scan passes through the window alone, and a loop larger than
/// the cache keeps a fixed part of itself. Returning ghosts also resize the window, as in ARC
/// (Megiddo and Modha), until the cache is nearly an LRU where recency is all that counts.
/// A cache of a few entries has too little to learn from, and is an LRU.
/// </para>
/// <para>
/// Everything but <see cref="Touch"/> runs under the table's lock. A mark that a race loses, or puts on
/// a reused slot, only changes which entry goes.
/// </para>
/// </remarks>
internal sealed class EvictionPolicy(long maxSize)
{
    private const int FewEntries = 16;

    // The hand's travel is capped, so that no call holds the lock for a sweep of a large cache.
    private const int StepsToAdmit = 16;
    private const int StepsToEvict = 128;

    private const uint CreditOnEntry = 1;
    private const uint CreditOnHit = 2;

    private readonly int _maxEntries = (int)Math.Clamp(maxSize, FewEntries, int.MaxValue);
    private Node[] _nodes = [];
    private Ring _window;
    private Ring _main;
    private Ghosts _ghosts;
    private WindowTarget _target;
    private uint _now;
    private uint _mainEvictions;
    private int _newest;
    private bool _isFull;

    /// <summary>One byte per slot, set by a hit. <see cref="Grow"/> replaces the array.</summary>
    public byte[] Marks { get; private set; } = [];

    private int Count => _window.Count + _main.Count;

    /// <summary>Notes a hit. Safe without a lock, also on an array that <see cref="Grow"/> has replaced.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Touch(byte[] marks, int slot)
    {
        // Writing only a change lets cores share the cache line of a hot key.
        if ((uint)slot < (uint)marks.Length && marks[slot] == 0)
        {
            marks[slot] = 1;
        }
    }

    /// <summary>Makes slot numbers below <paramref name="slots"/> valid.</summary>
    public void Grow(int slots)
    {
        byte[] marks = Marks;
        Array.Resize(ref marks, slots);
        Array.Resize(ref _nodes, slots);
        Marks = marks;
    }

    public void Add(int slot, int hash)
    {
        bool isFew = Count <= FewEntries;
        if (isFew)
        {
            SortWindowByUse();
        }
        else if (!_isFull)
        {
            FillMain();
        }

        _isFull = false;
        _newest = slot;
        TakeMark(slot);
        ref Node node = ref _nodes[slot];
        node.Reset(hash, ++_now);
        if (!isFew && _ghosts.Exist && HasEarnedMain(node.Hash))
        {
            AppendToMain(slot, CreditOnEntry);
        }
        else
        {
            _window.Append(_nodes, slot);
        }
    }

    /// <summary>Forgets an entry that was removed, replaced or expired.</summary>
    public void Remove(int slot) => (_nodes[slot].InMain ? ref _main : ref _window).Remove(_nodes, slot);

    /// <summary>Picks a victim, which is the newest entry only if there is no other, and forgets it.</summary>
    public int Evict()
    {
        _isFull = true;
        int count = Count;
        if (count <= FewEntries + 1)
        {
            return EvictOneOfFew();
        }

        int entries = Math.Min(count, _maxEntries);
        if (_ghosts.AreTooFewFor(entries))
        {
            _ghosts = new Ghosts(entries);
        }

        _target.Limit(count);
        for (int target = _target.Entries; _window.Count > target;)
        {
            int slot = _window.TakeFirst(_nodes);
            if (!TakeMark(slot))
            {
                _ghosts.Remember(_nodes[slot].Hash, Region.Window, _nodes[slot].LastUse);
                return slot;
            }

            _target.NoteWindowHit();
            AppendToMain(slot, CreditOnEntry);
        }

        MoveHandToVictim(StepsToEvict);
        int victim = TakeFromMain();
        _ghosts.Remember(_nodes[victim].Hash, Region.Main, ++_mainEvictions);
        return victim;
    }

    /// <summary>Looks for the key's ghost, and learns from it which region was too small.</summary>
    private bool HasEarnedMain(uint hash)
    {
        Region region = _ghosts.Recall(hash, out ushort time);
        if (region == Region.Main)
        {
            _target.NoteMainGhost(_ghosts.Age(time, _mainEvictions), Count);
        }

        if (region != Region.Window)
        {
            return false;
        }

        long age = _ghosts.Age(time, _now);
        if (_main.Count > 0 && !(MoveHandToVictim(StepsToAdmit) && age < _now - _nodes[_main.First].LastUse))
        {
            return false;
        }

        _target.NoteWindowGhost(age - _window.Count, Count, _main.Count);
        return true;
    }

    /// <summary>Stops at the first entry with no mark and no credit; false if the steps ran out first.</summary>
    private bool MoveHandToVictim(int steps)
    {
        for (; steps > 0; steps--)
        {
            ref Node node = ref _nodes[_main.First];
            if (TakeMark(_main.First))
            {
                // A mark does not say when the hit came: take it to be halfway since the last.
                node.LastUse += (_now - node.LastUse + 1) / 2;
                node.Credit = CreditOnHit;
                _target.NoteMainHit();
            }
            else if (node.Credit > 0)
            {
                node.Credit--;
            }
            else
            {
                return true;
            }

            _main.Rotate(_nodes);
        }

        return false;
    }

    /// <summary>While there is room, what overflows the window enters the main region untested.</summary>
    private void FillMain()
    {
        int target = Math.Max(_target.Entries, Count >> 8);
        while (_window.Count > target)
        {
            AppendToMain(_window.TakeFirst(_nodes), credit: 0);
        }
    }

    /// <summary>Sends the entries hit since the last addition to the back, which keeps a short window in LRU order.</summary>
    private void SortWindowByUse()
    {
        int slot = _window.First;
        for (int left = _window.Count; left > 0; left--)
        {
            int next = _nodes[slot].Next;
            if (TakeMark(slot))
            {
                _window.Remove(_nodes, slot);
                _window.Append(_nodes, slot);
            }

            slot = next;
        }
    }

    // The main region is empty here unless the cache was once larger. Draining it leaves the LRU.
    private int EvictOneOfFew()
    {
        bool mainHasVictim = _main.Count > 1 || (_main.Count == 1 && (_main.First != _newest || _window.Count == 0));
        return mainHasVictim ? TakeFromMain() : _window.TakeFirst(_nodes);
    }

    private int TakeFromMain()
    {
        if (_main.First == _newest)
        {
            _main.Rotate(_nodes);
        }

        return _main.TakeFirst(_nodes);
    }

    private void AppendToMain(int slot, uint credit)
    {
        _nodes[slot].EnterMain(credit);
        _main.Append(_nodes, slot);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool TakeMark(int slot)
    {
        ref byte mark = ref Marks[slot];
        if (mark == 0)
        {
            return false;
        }

        mark = 0;
        return true;
    }
}
