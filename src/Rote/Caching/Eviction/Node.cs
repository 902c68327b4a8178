namespace Rote.Caching.Eviction;

/// <summary>What the policy knows of one slot, in 16 bytes.</summary>
internal struct Node
{
    private const uint CreditBits = 3;
    private const uint InMainBit = 4;
    private const uint HashBits = ~(InMainBit | CreditBits);

    internal int Previous;
    internal int Next;

    /// <summary>An estimate, on a clock that counts additions.</summary>
    internal uint LastUse;

    private uint _bits;

    /// <summary>The key's hash, without the low bits that hold the flags.</summary>
    internal readonly uint Hash => _bits & HashBits;

    internal readonly bool InMain => (_bits & InMainBit) != 0;

    /// <summary>How many more times the hand may find the entry unmarked and still spare it.</summary>
    internal uint Credit
    {
        readonly get => _bits & CreditBits;
        set => _bits = (_bits & ~CreditBits) | value;
    }

    internal void Reset(int hash, uint now)
    {
        _bits = (uint)hash & HashBits;
        LastUse = now;
    }

    internal void EnterMain(uint credit) => _bits |= InMainBit | credit;
}
