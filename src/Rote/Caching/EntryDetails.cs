using System.Runtime.CompilerServices;

namespace Rote.Caching;

/// <summary>What an entry has beyond its key and value. A plain entry has none, so unused features cost its hits nothing.</summary>
internal sealed class EntryDetails
{
    private readonly CacheRules _rules;
    private readonly Check _check;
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
        _check = rules.CopiesResult ? Check.Refuse
            : !IsTimed ? Check.None
            : rules.Clock == TimeProvider.System && rules.ExpireAfterIdle == Instant.Never ? Check.SystemClock
            : Check.Full;
    }

    private enum Check : byte
    {
        None,
        SystemClock,
        Full,
        Refuse,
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

    internal bool IsDropped => Node is { IsDropped: true };

    /// <summary>Whether a hit may return the stored value as it is, with nothing else to do.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal bool AllowsQuickHit()
    {
        if (IsDropped)
        {
            return false;
        }

        if (_check == Check.None)
        {
            return true;
        }

        if (_check == Check.SystemClock)
        {
            long now = Instant.SystemNow;
            return now < _expiresAt && now < _refreshAt;
        }

        return _check == Check.Full && TryUseWithoutRefresh();
    }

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
