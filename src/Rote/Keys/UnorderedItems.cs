using System.Buffers;

namespace Rote.Keys;

/// <summary>
/// Puts the items of a set or dictionary, already written, into an order that depends only on their contents:
/// that of their hashes. The hashes are seeded and so spread evenly, which lets a bucket sort do it in linear time.
/// Items whose hashes tie stay in the order written, which at worst costs a miss.
/// </summary>
internal struct UnorderedItems(KeyBuffer buffer, int expectedCount) : IDisposable
{
    private const int FewItems = 16;

    private readonly int _start = buffer.Length;
    private readonly int _firstHeld = buffer.HeldCount;
    private Item[] _items = ArrayPool<Item>.Shared.Rent(Math.Max(expectedCount, FewItems));
    private int _count;
    private int _end = buffer.Length;
    private int _heldEnd = buffer.HeldCount;

    /// <summary>Takes all that was written since the previous item as one item.</summary>
    internal void EndItem()
    {
        if (_count == _items.Length)
        {
            Item[] larger = ArrayPool<Item>.Shared.Rent(_count * 2);
            _items.CopyTo(larger, 0);
            ArrayPool<Item>.Shared.Return(_items);
            _items = larger;
        }

        ReadOnlySpan<byte> bytes = buffer.Bytes[_end..];
        ulong hash = KeyHash.Mix(KeyHash.Seed, KeyHash.Mix(KeyHash.Seed, bytes));
        _items[_count++] = new Item(hash, _end - _start, bytes.Length, _heldEnd - _firstHeld, buffer.HeldCount - _heldEnd);
        _end = buffer.Length;
        _heldEnd = buffer.HeldCount;
    }

    internal void Sort()
    {
        if (_count <= FewItems)
        {
            _items.AsSpan(0, _count).Sort();
        }
        else
        {
            SortByBuckets();
        }

        Rearrange(buffer.Bytes[_start..], static item => (item.Start, item.Length));
        Rearrange(buffer.HeldValues[_firstHeld..], static item => (item.FirstHeld, item.HeldCount));
    }

    public readonly void Dispose() => ArrayPool<Item>.Shared.Return(_items);

    private static int BucketOf(in Item item, int buckets) => (int)(((item.Hash >> 32) * (uint)buckets) >> 32);

    private void SortByBuckets()
    {
        int buckets = _count / 2;
        int[] ends = ArrayPool<int>.Shared.Rent(buckets + 1);
        Item[] sorted = ArrayPool<Item>.Shared.Rent(_count);
        ends.AsSpan(0, buckets + 1).Clear();
        foreach (ref Item item in _items.AsSpan(0, _count))
        {
            ends[BucketOf(item, buckets) + 1]++;
        }

        for (int bucket = 1; bucket < buckets; bucket++)
        {
            ends[bucket] += ends[bucket - 1];
        }

        // Each entry starts as its bucket's first place, and moves on to its end as the bucket fills.
        foreach (ref Item item in _items.AsSpan(0, _count))
        {
            sorted[ends[BucketOf(item, buckets)]++] = item;
        }

        for (int bucket = 0, start = 0; bucket < buckets; start = ends[bucket++])
        {
            sorted.AsSpan(start..ends[bucket]).Sort();
        }

        ArrayPool<int>.Shared.Return(ends);
        ArrayPool<Item>.Shared.Return(_items);
        _items = sorted;
    }

    private readonly void Rearrange<T>(Span<T> written, Func<Item, (int Start, int Length)> placeOf)
    {
        if (_count < 2 || written.IsEmpty)
        {
            return;
        }

        using var copy = new Rented<T>(written.Length);
        written.CopyTo(copy.Span);
        foreach (Item item in _items.AsSpan(0, _count))
        {
            (int start, int length) = placeOf(item);
            copy.Array.AsSpan(start, length).CopyTo(written);
            written = written[length..];
        }
    }

    private readonly record struct Item(ulong Hash, int Start, int Length, int FirstHeld, int HeldCount) : IComparable<Item>
    {
        public int CompareTo(Item other) => Hash == other.Hash ? Start - other.Start : Hash < other.Hash ? -1 : 1;
    }
}
