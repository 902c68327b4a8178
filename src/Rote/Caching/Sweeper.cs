namespace Rote.Caching;

/// <summary>
/// Frees expired entries without waiting for a call. A realm has one timer, set for the table that is due first.
/// Correctness never rests on it: every read checks expiry itself.
/// </summary>
internal sealed class Sweeper(Realm realm) : IDisposable
{
    private const int FirstPrune = 256;

    private static readonly TimeSpan ShortestSystemWait = TimeSpan.FromMilliseconds(200);
    private static readonly TimeSpan LongestSystemWait = TimeSpan.FromHours(1);

    // A test clock may move without moving its timers.
    private static readonly TimeSpan LongestOtherWait = TimeSpan.FromSeconds(1);

    private readonly Lock _lock = new();
    private PriorityQueue<Registration, long> _due = new();
    private TimeProvider? _clock;
    private ITimer? _timer;
    private int _pruneAt = FirstPrune;
    private int _changes;
    private bool _isDisposed;

    internal void Schedule(Registration table, TimeProvider clock, long due)
    {
        if (clock != Volatile.Read(ref _clock))
        {
            SwitchTo(clock);
        }

        lock (_lock)
        {
            if (_isDisposed || clock != _clock)
            {
                return;
            }

            if (_due.Count >= _pruneAt)
            {
                _due = new(_due.UnorderedItems.Where(static item => item.Element.Table is not null));
                _pruneAt = (_due.Count * 2) + FirstPrune;
            }

            bool isFirst = !_due.TryPeek(out _, out long first) || due < first;
            _due.Enqueue(table, due);
            if (!isFirst)
            {
                return;
            }
        }

        SetTimer();
    }

    public void Dispose()
    {
        ITimer? timer;
        lock (_lock)
        {
            (timer, _timer, _isDisposed) = (_timer, null, true);
            _due.Clear();
        }

        timer?.Dispose();
    }

    private void SwitchTo(TimeProvider clock)
    {
        ITimer? spare;
        using (ExecutionContext.SuppressFlow())
        {
            spare = clock.CreateTimer(static state => ((Sweeper)state!).Sweep(), this, Timeout.InfiniteTimeSpan, Timeout.InfiniteTimeSpan);
        }

        lock (_lock)
        {
            if (!_isDisposed && clock != _clock && clock == realm.Settings.Clock)
            {
                (spare, _timer, _clock) = (_timer, spare, clock);
                _due.Clear();
            }
        }

        spare?.Dispose();
    }

    private void Sweep()
    {
        try
        {
            long now = Instant.Now(Volatile.Read(ref _clock)!);
            while (TakeDue(now) is { } registration)
            {
                registration.Table?.Sweep();
            }

            SetTimer();
        }
        catch (Exception error)
        {
            realm.Report(error, cache: null);
        }
    }

    private Registration? TakeDue(long now)
    {
        lock (_lock)
        {
            return _due.TryPeek(out _, out long due) && due <= now ? _due.Dequeue() : null;
        }
    }

    // The clock is user code, so it is called outside the lock; whoever was overtaken meanwhile sets the timer again.
    private void SetTimer()
    {
        Interlocked.Increment(ref _changes);
        int seen;
        do
        {
            ITimer timer;
            TimeProvider clock;
            long due;
            lock (_lock)
            {
                if (_timer is null || !_due.TryPeek(out _, out due))
                {
                    return;
                }

                (timer, clock, seen) = (_timer, _clock!, Volatile.Read(ref _changes));
            }

            (TimeSpan shortest, TimeSpan longest) = clock == TimeProvider.System
                ? (ShortestSystemWait, LongestSystemWait)
                : (TimeSpan.FromMilliseconds(1), LongestOtherWait);
            timer.Change(TimeSpan.FromTicks(Math.Clamp(due - Instant.Now(clock), shortest.Ticks, longest.Ticks)), Timeout.InfiniteTimeSpan);
        }
        while (seen != Volatile.Read(ref _changes));
    }
}
