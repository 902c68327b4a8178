using System.Runtime.CompilerServices;

namespace Rote.Caching.Eviction;

/// <summary>Chooses which slot of a full table to empty. All but <see cref="Touch"/> run under the table's lock.</summary>
internal sealed class EvictionPolicy
{
    private const int None = -1;

    private (int Previous, int Next)[] _links = [];
    private int _oldest = None;
    private int _newest = None;

    public EvictionPolicy(long maxSize) => ArgumentOutOfRangeException.ThrowIfNegative(maxSize);

    /// <summary>One byte per slot, set by a hit. <see cref="Grow"/> replaces the array.</summary>
    public byte[] Marks { get; private set; } = [];

    /// <summary>Notes a hit. Safe without a lock, also on an array that <see cref="Grow"/> has replaced.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Touch(byte[] marks, int slot)
    {
        if ((uint)slot < (uint)marks.Length && marks[slot] == 0)
        {
            marks[slot] = 1;
        }
    }

    /// <summary>Makes slot numbers below <paramref name="slots"/> valid.</summary>
    public void Grow(int slots)
    {
        var marks = Marks;
        Array.Resize(ref marks, slots);
        Array.Resize(ref _links, slots);
        Marks = marks;
    }

    public void Add(int slot, int hash)
    {
        Marks[slot] = 0;
        if (_oldest == None)
        {
            _links[slot] = (slot, slot);
            _oldest = slot;
        }
        else
        {
            var last = _links[_oldest].Previous;
            _links[slot] = (last, _oldest);
            _links[last].Next = _links[_oldest].Previous = slot;
        }

        _newest = slot;
    }

    public void Remove(int slot)
    {
        var (previous, next) = _links[slot];
        _links[previous].Next = next;
        _links[next].Previous = previous;
        if (_oldest == slot)
        {
            _oldest = next == slot ? None : next;
        }
    }

    /// <summary>Picks a victim and forgets it. There must be an entry.</summary>
    public int Evict()
    {
        while (Marks[_oldest] != 0 || (_oldest == _newest && _links[_oldest].Next != _oldest))
        {
            Marks[_oldest] = 0;
            _oldest = _links[_oldest].Next;
        }

        var victim = _oldest;
        Remove(victim);
        return victim;
    }
}
