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
