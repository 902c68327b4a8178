using System.Runtime.CompilerServices;

namespace Rote.Caching;

/// <summary>What an entry has beyond its key and value. A plain entry has none, so unused features cost its hits nothing.</summary>
internal sealed class EntryDetails
{
    private const long Always = -1;
    private const long AskTheClock = -2;
    private const long Refuse = -3;

    private readonly CacheRules _rules;

    // A reading of the system clock before which a hit needs nothing else, or one of the three constants.
    private readonly long _quickUntil;
    private readonly long _deadline;
    private readonly long _refreshAt;
    private long _expiresAt;

    /// <param name="rules">The rules that the entry was made under.</param>
    /// <param name="keyHash">Finds the entry in its table.</param>
    /// <param name="deadline">When it expires however much it is used.</param>
    /// <param name="expiresAt">When it expires unless it is used.</param>
    /// <param name="refreshAt">When a call starts to recompute it.</param>
    internal EntryDetails(CacheRules rules, int keyHash, long deadline = Instant.Never, long expiresAt = Instant.Never, long refreshAt = Instant.Never)
    {
        (_rules, KeyHash, _deadline, _expiresAt, _refreshAt) = (rules, keyHash, deadline, expiresAt, refreshAt);
        IsTimed = expiresAt != Instant.Never || refreshAt != Instant.Never;
        _quickUntil = rules.CopiesResult ? Refuse
            : !IsTimed ? Always
            : rules.Clock == TimeProvider.System && rules.ExpireAfterIdle == Instant.Never ? Instant.ToSystemMilliseconds(Math.Min(expiresAt, refreshAt))
            : AskTheClock;
    }

    internal int KeyHash { get; }

    internal bool IsTimed { get; }

    internal long Size { get; init; } = 1;

    internal DropNode? Node { get; set; }

    /// <summary>The result as a completed task, so that an async hit allocates nothing.</summary>
    internal Task? Task { get; set; }

    /// <summary>In verify mode, the call that stored the entry, with all of its arguments.</summary>
    internal string? StoredBy { get; init; }

    /// <summary>Whether the entry has left its table.</summary>
    internal bool IsRemoved { get; set; }

    internal long ExpiresAt => Volatile.Read(ref _expiresAt);

    /// <summary>When not even a failing body may fall back on it.</summary>
    internal long DiscardAt => Instant.After(ExpiresAt, _rules.StaleOnError);

    internal bool IsDropped
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => Node is { DroppedAt: not 0 };
    }

    /// <summary>Whether a hit may return the stored value as it is, with nothing else to do.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal bool AllowsQuickHit() =>
        (_quickUntil >= 0 ? Environment.TickCount64 < _quickUntil : _quickUntil == Always || (_quickUntil == AskTheClock && TryUseWithoutRefresh()))
        && !IsDropped;

    internal bool IsLive(long now) => !IsDropped && now < ExpiresAt;

    internal bool IsDueForRefresh(long now) => now >= _refreshAt;

    /// <summary>Reads the clock, so it is not for use under a lock.</summary>
    internal bool TryUseWithoutRefresh()
    {
        long now = IsTimed ? _rules.Now : 0;
        return !IsDueForRefresh(now) && TryUse(now);
    }

    /// <summary>Restarts the idle lifetime, if the entry is live.</summary>
    internal bool TryUse(long now)
    {
        if (!IsLive(now))
        {
            return false;
        }

        // Racing callers can only shorten the lifetime.
        long extended = Math.Min(_deadline, Instant.After(now, _rules.ExpireAfterIdle));
        if (_rules.ExpireAfterIdle != Instant.Never && extended > ExpiresAt)
        {
            Volatile.Write(ref _expiresAt, extended);
        }

        return true;
    }
}
