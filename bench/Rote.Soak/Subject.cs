namespace Rote.Soak;

/// <summary>A memoized function under load, with a ledger of what it may return and what its counters must say.</summary>
/// <remarks>
/// Staleness is judged on a logical clock. A drop advances the clock, runs, and then publishes that time.
/// A body notes the clock as it starts. A call that sees the published time must not get an older result.
/// </remarks>
internal sealed class Subject(int id, MemoCache cache, Func<Subject, int, Wide> call)
{
    /// <summary>Keys below this are used again and again, and are dropped. Those above are mostly used once.</summary>
    internal const int BusyKeys = 1024;

    private const int FailOneIn = 128;
    private const int PauseOneIn = 64;

    private readonly long[] _droppedAt = new long[BusyKeys];
    private long _clearedAt;
    private long _clock;
    private long _calls;
    private long _cancelled;
    private long _started;
    private long _failed;

    /// <summary>Null for a function whose entries leave only by eviction, so that evictions can be checked too.</summary>
    internal Func<int, MemoEntry<Wide>>? For { get; init; }

    internal Func<int, string>? TagOf { get; init; }

    /// <summary>Whether bodies also start in the background, where no call accounts for them.</summary>
    internal bool Refreshes { get; init; }

    /// <summary>The body of the function.</summary>
    internal Wide Compute(int key)
    {
        long began = Volatile.Read(ref _clock);
        long run = Interlocked.Increment(ref _started);
        if (run % PauseOneIn == 1)
        {
            // Lets other threads join this computation, or drop its key.
            Thread.Yield();
        }

        if (run % FailOneIn == 1)
        {
            Interlocked.Increment(ref _failed);
            throw new PlannedException(key);
        }

        return Wide.Create(id, key, began, run);
    }

    internal void Call(int key)
    {
        long earliest = EarliestFor(key);
        Interlocked.Increment(ref _calls);
        try
        {
            Check(call(this, key), key, earliest);
        }
        catch (PlannedException failure) when (failure.Key == key)
        {
            // The call's own body failed, or the one it waited for.
        }
        catch (CancelledByCallerException)
        {
            Interlocked.Increment(ref _cancelled);
        }
    }

    internal void Peek(int key)
    {
        long earliest = EarliestFor(key);
        if (For!(key).TryGet(out Wide value))
        {
            Check(value, key, earliest);
        }
    }

    // A value that was set has no computation, and so is never too old.
    internal void Set(int key, long salt) => Drop(ref _droppedAt[key], () => For!(key).Set(Wide.Create(id, key, long.MaxValue, salt)));

    internal void Remove(int key) => Drop(ref _droppedAt[key], () => For!(key).Remove());

    internal void Invalidate(int key) => Drop(ref _droppedAt[key], () => Memo.Invalidate(TagOf!(key)));

    internal void Clear() => Drop(ref _clearedAt, cache.Clear);

    /// <summary>Call this when no worker is running.</summary>
    internal void CheckCounters()
    {
        // A refresh, or a body whose callers all cancelled, may still be on its way.
        string? wrong = null;
        if (!SpinWait.SpinUntil(() => (wrong = FindWrongCounter()) is null, TimeSpan.FromSeconds(5)))
        {
            Faults.Report($"{cache.Name}: {wrong} after {_calls} calls, {_cancelled} cancelled, and {_started} bodies, {_failed} failed. {cache.Stats}");
        }
    }

    private string? FindWrongCounter()
    {
        MemoStats stats = cache.Stats;
        long started = Volatile.Read(ref _started);

        // A caller that cancels while it waits may or may not have counted as a hit.
        long fewestHits = _calls - _cancelled - started;
        long mostHits = Refreshes ? _calls : _calls - started;
        return stats.Misses != started ? "wrong misses"
            : stats.Hits < fewestHits || stats.Hits > mostHits ? "wrong hits"
            : stats.Count > stats.MaxSize ? "over the bound"
            : For is null && stats.Count + stats.Evictions != started - _failed ? "wrong evictions"
            : null;
    }

    private long EarliestFor(int key) => Math.Max(Volatile.Read(ref _clearedAt), key < BusyKeys ? Volatile.Read(ref _droppedAt[key]) : 0);

    private void Drop(ref long droppedAt, Action drop)
    {
        long time = Interlocked.Increment(ref _clock);
        drop();
        Volatile.Write(ref droppedAt, time);
    }

    private void Check(in Wide value, int key, long earliest)
    {
        string? fault = !value.IsWhole ? "a torn value"
            : value.Function != id || value.Key != key ? "another call's value"
            : value.Began < earliest ? $"a value from before the drop at {earliest}"
            : null;
        if (fault is not null)
        {
            Faults.Report($"{cache.Name} gave {fault} for key {key}: {value}");
        }
    }
}
