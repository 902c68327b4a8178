using System.Runtime.CompilerServices;

namespace Rote.Caching.Eviction;

/// <summary>A queue of slots, linked in a circle so that sending the first to the back rewrites no link.</summary>
internal struct Ring
{
    /// <summary>Meaningless while the ring is empty.</summary>
    internal int First { get; private set; }

    internal int Count { get; private set; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal void Append(Node[] nodes, int slot)
    {
        ref Node node = ref nodes[slot];
        if (Count++ == 0)
        {
            First = node.Previous = node.Next = slot;
            return;
        }

        ref Node first = ref nodes[First];
        node.Previous = first.Previous;
        node.Next = First;
        nodes[first.Previous].Next = slot;
        first.Previous = slot;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal void Remove(Node[] nodes, int slot)
    {
        (int previous, int next) = (nodes[slot].Previous, nodes[slot].Next);
        nodes[previous].Next = next;
        nodes[next].Previous = previous;
        Count--;
        if (First == slot)
        {
            First = next;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal int TakeFirst(Node[] nodes)
    {
        int slot = First;
        Remove(nodes, slot);
        return slot;
    }

    internal void Rotate(Node[] nodes) => First = nodes[First].Next;
}
