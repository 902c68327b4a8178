namespace Rote;

/// <summary>Keeps results outside the process. Four members are required; the rest have defaults.</summary>
/// <remarks>
/// <para>
/// A store keeps bytes under keys, and drops them by tag. Keys and tags are case-sensitive printable ASCII with no
/// spaces or braces. A stamp is a number that the store issues to mark a point in its history of invalidations.
/// </para>
/// <para>
/// Members are called from many threads. One that cannot do its work should throw, and soon: Rote reports the fault,
/// computes locally, and leaves the store alone until <see cref="GetStampAsync"/> answers again.
/// Synchronous functions call the synchronous members, which by default wait for the asynchronous ones.
/// </para>
/// </remarks>
public interface IMemoStore
{
    /// <summary>The time by a clock that all nodes share. It measures the age of entries, and must not do I/O.</summary>
    DateTimeOffset UtcNow => DateTimeOffset.UtcNow;

    /// <summary>Returns an entry's data, or nothing if it is absent or one of its tags was invalidated after it was written.</summary>
    /// <param name="key">The entry's key.</param>
    /// <param name="likelyTags">Tags that the entry probably carries, so that they can be fetched along with it.</param>
    /// <param name="cancellationToken">Cancels the wait.</param>
    ValueTask<ReadOnlyMemory<byte>> ReadAsync(string key, IReadOnlyList<string> likelyTags, CancellationToken cancellationToken);

    /// <summary>Returns the current stamp, once subscribers have heard of every invalidation up to it.</summary>
    ValueTask<long> GetStampAsync(CancellationToken cancellationToken);

    /// <summary>
    /// Stores an entry, unless one of its tags may have been invalidated after its stamp or another owner holds its lease.
    /// Either way, the writer's own lease ends.
    /// </summary>
    /// <returns>Whether the entry was stored.</returns>
    /// <exception cref="ArgumentException">The store works, but cannot hold this entry.</exception>
    ValueTask<bool> WriteAsync(StoreEntry entry, CancellationToken cancellationToken);

    /// <summary>Drops every entry that carries one of the tags, and returns the stamp just after that.</summary>
    ValueTask<long> InvalidateAsync(IReadOnlyList<string> tags, CancellationToken cancellationToken);

    /// <summary>Takes or renews the right to compute a key. Without leases, every node that misses computes.</summary>
    /// <returns>False while another owner holds the lease.</returns>
    ValueTask<bool> TryLeaseAsync(string key, Guid owner, TimeSpan duration, CancellationToken cancellationToken) => new(true);

    /// <summary>Ends a lease that produced no entry, if <paramref name="owner"/> still holds it.</summary>
    ValueTask ReleaseAsync(string key, Guid owner, CancellationToken cancellationToken) => default;

    /// <summary>Starts reporting invalidated tags, without blocking. Without reports, other nodes keep their memory copies.</summary>
    /// <param name="onInvalidated">Takes the tags, or null if some may have been missed.</param>
    /// <returns>What ends the reports, or null if the store makes none.</returns>
    IDisposable? Subscribe(Action<IReadOnlyList<string>?> onInvalidated) => null;

    /// <inheritdoc cref="ReadAsync"/>
    ReadOnlyMemory<byte> Read(string key, IReadOnlyList<string> likelyTags, CancellationToken cancellationToken) =>
        Wait(() => ReadAsync(key, likelyTags, cancellationToken));

    /// <inheritdoc cref="GetStampAsync"/>
    long GetStamp(CancellationToken cancellationToken) => Wait(() => GetStampAsync(cancellationToken));

    /// <inheritdoc cref="WriteAsync"/>
    bool Write(StoreEntry entry, CancellationToken cancellationToken) => Wait(() => WriteAsync(entry, cancellationToken));

    /// <inheritdoc cref="InvalidateAsync"/>
    long Invalidate(IReadOnlyList<string> tags, CancellationToken cancellationToken) =>
        Wait(() => InvalidateAsync(tags, cancellationToken));

    /// <inheritdoc cref="TryLeaseAsync"/>
    bool TryLease(string key, Guid owner, TimeSpan duration, CancellationToken cancellationToken) =>
        Wait(() => TryLeaseAsync(key, owner, duration, cancellationToken));

    private static T Wait<T>(Func<ValueTask<T>> start)
    {
        // A continuation posted to the blocked caller's own context or scheduler would never run.
        var pending = SynchronizationContext.Current is null && TaskScheduler.Current == TaskScheduler.Default
            ? start()
            : new ValueTask<T>(Task.Run(() => start().AsTask()));
        return pending.IsCompletedSuccessfully ? pending.Result : pending.AsTask().GetAwaiter().GetResult();
    }
}
