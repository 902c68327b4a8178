namespace Rote.Stores;

/// <summary>Passes a store's log of invalidations on to subscribers, and remembers how far they have heard.</summary>
/// <remarks>
/// Subscribers run under the lock. That is what lets a thread whose catch-up found nothing new rely on
/// the deliveries of other threads being complete.
/// </remarks>
internal sealed class InvalidationFeed
{
    /// <summary>The most tags worth delivering one by one. A subscriber further behind drops everything.</summary>
    public const int MaxBacklog = 10_000;

    private readonly Lock _gate = new();
    private Subscription[] _subscriptions = [];
    private long _heard = -1;

    /// <summary>The stamp up to which every invalidation has been delivered. It lies outside any log at first.</summary>
    public long Heard => Volatile.Read(ref _heard);

    public bool HasSubscribers => Volatile.Read(ref _subscriptions).Length > 0;

    /// <summary>A random start for a new log, so that stamps from a lost one fall outside it. Exact as a double.</summary>
    public static long NewOrigin() => Random.Shared.NextInt64(1, 1L << 48);

    public IDisposable Subscribe(Action<IReadOnlyList<string>?> onInvalidated)
    {
        ArgumentNullException.ThrowIfNull(onInvalidated);
        var subscription = new Subscription(this, onInvalidated);
        lock (_gate)
        {
            _subscriptions = [.. _subscriptions, subscription];
        }

        return subscription;
    }

    /// <summary>Takes the log from an earlier <see cref="Heard"/> up to <paramref name="newest"/>, or null if part of it is gone.</summary>
    public void CatchUp(long newest, List<(long Stamp, string Tag)>? log)
    {
        lock (_gate)
        {
            if (log is null)
            {
                Deliver(null);
                Volatile.Write(ref _heard, newest);
            }
            else if (newest > _heard)
            {
                Deliver([.. log.Where(line => line.Stamp > _heard).Select(line => line.Tag)]);
                Volatile.Write(ref _heard, newest);
            }
        }
    }

    /// <summary>Takes news of the invalidations that end at <paramref name="newest"/>. News may be lost, late or out of order.</summary>
    public void Announce(long newest, string[] tags)
    {
        lock (_gate)
        {
            if (newest > _heard)
            {
                Deliver(tags);
                if (newest - tags.Length <= _heard)
                {
                    Volatile.Write(ref _heard, newest);
                }
            }
        }
    }

    private void Deliver(string[]? tags)
    {
        foreach (var subscription in _subscriptions)
        {
            subscription.OnInvalidated(tags);
        }
    }

    private sealed class Subscription(InvalidationFeed feed, Action<IReadOnlyList<string>?> onInvalidated) : IDisposable
    {
        public Action<IReadOnlyList<string>?> OnInvalidated => onInvalidated;

        public void Dispose()
        {
            lock (feed._gate)
            {
                feed._subscriptions = Array.FindAll(feed._subscriptions, other => other != this);
            }
        }
    }
}
