using Rote.Caching;

namespace Rote.Stores;

/// <summary>A result that was read from a store, with its times worked out under the reader's rules. Durations are ticks.</summary>
internal sealed class StoredResult<TValue>
{
    internal StoredResult(TValue value, Envelope envelope, CacheRules rules, DateTimeOffset storeTime, long heardAt)
    {
        (Value, Envelope, HeardAt) = (value, envelope, heardAt);

        // System clocks disagree, so they have no say. A clock that the user supplies can only make an entry older.
        long ownAge = rules.Clock == TimeProvider.System ? 0 : rules.Clock.GetUtcNow().UtcTicks - envelope.NodeTime;
        Age = Math.Max(0, Math.Max(ownAge, storeTime.UtcTicks - envelope.StoreTime));
        Remaining = Less(envelope.HasOwnLifetime ? envelope.Lifetime : Math.Min(envelope.Lifetime, rules.ExpireAfter), Age);
        IdleFor = Math.Max(0, Age - envelope.LastUsedAge);
        ExpiresIn = Math.Min(Remaining, Less(rules.ExpireAfterIdle, IdleFor));
        IsDueForRefresh = Age >= rules.RefreshAfter;
    }

    internal TValue Value { get; }

    internal Envelope Envelope { get; }

    /// <summary>The drop graph's stamp from before the read. A later invalidation may not show in what was read.</summary>
    internal long HeardAt { get; }

    internal long Age { get; }

    internal long IdleFor { get; }

    /// <summary>The time left if it stays in use.</summary>
    internal long Remaining { get; }

    /// <summary>The time left if it is not used; zero or less once it has expired.</summary>
    internal long ExpiresIn { get; }

    internal bool IsDueForRefresh { get; }

    internal string[] Tags => Envelope.Tags.Length == 0 ? [] : Array.ConvertAll(Envelope.Tags, StoreTags.Unescape);

    private static long Less(long duration, long spent) => duration == Instant.Never ? Instant.Never : duration - spent;
}
