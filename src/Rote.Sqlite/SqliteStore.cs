using Rote.Sqlite;
using Rote.Stores;

namespace Rote;

/// <summary>Keeps results in a SQLite file, which any number of processes on one machine may share.</summary>
/// <remarks>
/// The file is opened on first use. From then on a background loop passes other processes' invalidations on to
/// subscribers and deletes dead rows, until the store is disposed. Nothing is lost if it never is.
/// </remarks>
public sealed class SqliteStore : IMemoStore, IDisposable
{
    private const long SmallestSize = 256 * 1024;
    private const int PollsPerSweep = 20;
    private static readonly TimeSpan PollInterval = TimeSpan.FromMilliseconds(50);

    private readonly InvalidationFeed _feed = new();
    private readonly FileGate _file;
    private bool _started;
    private volatile bool _disposed;

    /// <summary>Uses this application's own file, in <c>ROTE_CACHE_DIR</c> or else in the user's cache folder.</summary>
    public SqliteStore()
        : this(CachePaths.Default())
    {
    }

    /// <summary>Uses the file at <paramref name="path"/>, creating it and its folder if need be.</summary>
    public SqliteStore(string path)
    {
        Path = CachePaths.Stated(path);
        _file = new(Path) { MaxSize = 1L << 30 };
    }

    /// <summary>The full path of the file.</summary>
    public string Path { get; }

    /// <summary>The bound on the file in bytes, 1 GiB by default. The oldest entries make room for new ones.</summary>
    public long MaxBytes
    {
        get => _file.MaxSize;
        init => _file.MaxSize = value >= SmallestSize
            ? value
            : throw new ArgumentOutOfRangeException(nameof(MaxBytes), value, $"SqliteStore.MaxBytes counts bytes, and must be at least {SmallestSize}.");
    }

    /// <summary>Closes the file.</summary>
    public void Dispose()
    {
        _disposed = true;
        _file.Dispose();
    }

    ValueTask<ReadOnlyMemory<byte>> IMemoStore.ReadAsync(string key, IReadOnlyList<string> likelyTags, CancellationToken cancellationToken) =>
        Read(key, async: true, cancellationToken);

    ReadOnlyMemory<byte> IMemoStore.Read(string key, IReadOnlyList<string> likelyTags, CancellationToken cancellationToken) =>
        Read(key, async: false, cancellationToken).Completed();

    ValueTask<long> IMemoStore.GetStampAsync(CancellationToken cancellationToken) => GetStamp(async: true, cancellationToken);

    long IMemoStore.GetStamp(CancellationToken cancellationToken) => GetStamp(async: false, cancellationToken).Completed();

    ValueTask<bool> IMemoStore.WriteAsync(StoreEntry entry, CancellationToken cancellationToken) => Write(entry, async: true, cancellationToken);

    bool IMemoStore.Write(StoreEntry entry, CancellationToken cancellationToken) => Write(entry, async: false, cancellationToken).Completed();

    ValueTask<long> IMemoStore.InvalidateAsync(IReadOnlyList<string> tags, CancellationToken cancellationToken) =>
        Invalidate(tags, async: true, cancellationToken);

    long IMemoStore.Invalidate(IReadOnlyList<string> tags, CancellationToken cancellationToken) =>
        Invalidate(tags, async: false, cancellationToken).Completed();

    ValueTask<bool> IMemoStore.TryLeaseAsync(string key, Guid owner, TimeSpan duration, CancellationToken cancellationToken) =>
        TryLease(key, owner, duration, async: true, cancellationToken);

    bool IMemoStore.TryLease(string key, Guid owner, TimeSpan duration, CancellationToken cancellationToken) =>
        TryLease(key, owner, duration, async: false, cancellationToken).Completed();

    async ValueTask IMemoStore.ReleaseAsync(string key, Guid owner, CancellationToken cancellationToken) =>
        await Run((key, owner), static (file, lease) => file.Release(lease.key, lease.owner), async: true, cancellationToken).ConfigureAwait(false);

    IDisposable IMemoStore.Subscribe(Action<IReadOnlyList<string>?> onInvalidated)
    {
        // Finding the end of the log first spares the subscriber a report that it may have missed something.
        Poll();
        StartUpkeep();
        return _feed.Subscribe(onInvalidated);
    }

    private ValueTask<ReadOnlyMemory<byte>> Read(string key, bool async, CancellationToken token) =>
        Run(key, static (file, key) => new ReadOnlyMemory<byte>(file.Read(key)), async, token);

    private async ValueTask<long> GetStamp(bool async, CancellationToken token)
    {
        var (newest, log) = await Run(_feed, static (file, feed) => file.ReadLog(feed.Heard), async, token).ConfigureAwait(false);
        _feed.CatchUp(newest, log);
        return newest;
    }

    private ValueTask<bool> Write(StoreEntry entry, bool async, CancellationToken token)
    {
        var limit = Math.Min(MaxBytes / 2, 512 << 20);
        return entry.Data.Length <= limit
            ? Run(entry, static (file, entry) => file.Write(entry), async, token)
            : throw new ArgumentException(
                $"It takes {entry.Data.Length} bytes, and SqliteStore accepts {limit}: half of its MaxBytes, up to 512 MiB.", nameof(entry));
    }

    private async ValueTask<long> Invalidate(IReadOnlyList<string> tags, bool async, CancellationToken token)
    {
        var stamp = await Run(tags, static (file, tags) => file.Invalidate(tags), async, token).ConfigureAwait(false);
        await GetStamp(async, token).ConfigureAwait(false);
        return stamp;
    }

    private ValueTask<bool> TryLease(string key, Guid owner, TimeSpan duration, bool async, CancellationToken token) =>
        Run((key, owner, duration), static (file, lease) => file.TryLease(lease.key, lease.owner, lease.duration), async, token);

    private ValueTask<T> Run<TState, T>(TState state, Func<CacheFile, TState, T> work, bool async, CancellationToken token)
    {
        StartUpkeep();
        return _file.Run(state, work, async, token);
    }

    private void StartUpkeep()
    {
        if (!Volatile.Read(ref _started) && !Interlocked.Exchange(ref _started, true))
        {
            Blocking.Detach(KeepUp);
        }
    }

    private async Task KeepUp()
    {
        var hasMoreToSweep = false;
        for (var turn = 0L; !_disposed; turn++)
        {
            await Task.Delay(PollInterval).ConfigureAwait(false);
            if (_feed.HasSubscribers)
            {
                Poll();
            }

            if (hasMoreToSweep || turn % PollsPerSweep == 0)
            {
                _file.CloseIfDeleted(out var isOpen);
                hasMoreToSweep = isOpen && TryQuietly(static file => file.Sweep(), out var more) && more;
            }
        }
    }

    private void Poll()
    {
        if (TryQuietly(file => file.ReadLog(_feed.Heard), out var news))
        {
            _feed.CatchUp(news.Newest, news.Log);
        }
    }

    private bool TryQuietly<T>(Func<CacheFile, T> work, out T result)
    {
        try
        {
            return _file.TryRun(work, static (file, work) => work(file), TimeSpan.FromMilliseconds(1), out result);
        }
        catch (Exception error) when (error is IOException or InvalidDataException or ObjectDisposedException)
        {
            // The next call on the store meets the same fault, and has someone to report it to.
            result = default!;
            return false;
        }
    }
}
