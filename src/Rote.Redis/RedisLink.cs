using System.Diagnostics;
using System.Globalization;
using Rote.Stores;
using StackExchange.Redis;

namespace Rote.Redis;

/// <summary>Keeps one node in touch with Redis: connected, up to date with the log, and on the server's time.</summary>
/// <remarks>
/// Messages make invalidations fast, and a heartbeat that reads the log makes them certain, whatever messages were lost.
/// While the heartbeat fails or is overdue, operations fail at once instead of each waiting out a timeout.
/// </remarks>
internal sealed class RedisLink(Func<Task<IConnectionMultiplexer>> connect, bool ownsConnection, RedisKeys keys, TimeSpan timeout) : IDisposable
{
    private const int LogLength = 100_000;
    private static readonly TimeSpan BeatInterval = TimeSpan.FromMilliseconds(200);

    /// <summary>How long the first calls wait for the connection, which takes far longer to make than a command.</summary>
    private static readonly TimeSpan StartUpAllowance = TimeSpan.FromSeconds(4);

    private readonly TaskCompletionSource<bool> _firstBeat = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly Lock _gate = new();
    private IDatabase? _database;
    private bool _subscribed;
    private bool _started;
    private long _firstWaitAt;
    private long _clockOffset = DateTimeOffset.UtcNow.UtcTicks - LocalTicks;
    private volatile Probe? _probe;
    private volatile Exception? _fault;
    private volatile bool _disposed;

    public InvalidationFeed Feed { get; } = new();

    public RedisKeys Keys => keys;

    public DateTimeOffset ServerTime => new(LocalTicks + Volatile.Read(ref _clockOffset), TimeSpan.Zero);

    private static long LocalTicks => Stopwatch.GetElapsedTime(0).Ticks;

    private RedisChannel Channel => keys.Channel(_database!.Database);

    public void Start()
    {
        if (!Interlocked.Exchange(ref _started, true))
        {
            Blocking.Detach(BeatUntilDisposed);
        }
    }

    /// <summary>Returns a session, or throws at once if Redis is known to be out of reach.</summary>
    public async ValueTask<RedisSession> Open(bool async, CancellationToken token)
    {
        ObjectDisposedException.ThrowIf(_disposed, typeof(RedisStore));
        if (!_firstBeat.Task.IsCompleted)
        {
            Start();
            Interlocked.CompareExchange(ref _firstWaitAt, Stopwatch.GetTimestamp(), 0);
            if (Stopwatch.GetElapsedTime(Volatile.Read(ref _firstWaitAt)) > timeout)
            {
                throw RedisSession.NoAnswer(timeout);
            }

            var allowance = timeout > StartUpAllowance ? timeout : StartUpAllowance;
            await new RedisSession(null!, allowance, async, token).Wait(_firstBeat.Task).ConfigureAwait(false);
        }

        if (_fault is { } fault)
        {
            throw new IOException($"Redis cannot be used: {fault.Message}", fault);
        }

        return _probe is { Reply.IsCompleted: false } probe && Stopwatch.GetElapsedTime(probe.SentAt) > timeout
            ? throw RedisSession.NoAnswer(timeout)
            : new(_database!, timeout, async, token);
    }

    /// <summary>Invalidates the tags, if any, brings subscribers up to date, and returns the newest stamp.</summary>
    public async ValueTask<long> Advance(RedisSession session, IReadOnlyList<string> tags)
    {
        var sentAt = Stopwatch.GetTimestamp();
        var reply = await session.Run(
            Script.Advance,
            [keys.Log, .. tags.Select(keys.Record)],
            [Feed.Heard, InvalidationFeed.NewOrigin(), InvalidationFeed.MaxBacklog, LogLength, .. tags.Select(tag => (RedisValue)tag)])
            .ConfigureAwait(false);

        // A slow reply tells the time badly, but still better than this machine's clock.
        if (Feed.Heard < 0 || Stopwatch.GetElapsedTime(sentAt) < BeatInterval / 4)
        {
            var time = DateTimeOffset.FromUnixTimeSeconds((long)reply[1][0]).AddMicroseconds((long)reply[1][1]);
            Volatile.Write(ref _clockOffset, time.UtcTicks - LocalTicks);
        }

        var newest = (long)reply[0];
        Feed.CatchUp(newest, reply.Length > 2 ? [.. ((RedisResult[])reply[2]!).Chunk(2).Select(pair => ((long)(double)pair[1], (string)pair[0]!))] : null);
        if (tags.Count > 0)
        {
            var message = string.Create(CultureInfo.InvariantCulture, $"{newest} {string.Join(' ', tags)}");
            session.Database.Publish(Channel, message, CommandFlags.FireAndForget);
        }

        return newest;
    }

    public void Dispose()
    {
        lock (_gate)
        {
            _disposed = true;
            Disconnect();
        }
    }

    private async Task BeatUntilDisposed()
    {
        while (!_disposed)
        {
            try
            {
                await Beat().ConfigureAwait(false);
                _fault = null;
            }
            catch (Exception error)
            {
                _fault = error;
            }

            _firstBeat.TrySetResult(true);
            await Task.Delay(BeatInterval).ConfigureAwait(false);
        }

        _fault = new ObjectDisposedException(nameof(RedisStore));
        _firstBeat.TrySetResult(true);
        lock (_gate)
        {
            Disconnect();
        }
    }

    private async Task Beat()
    {
        _database ??= (await connect().ConfigureAwait(false)).GetDatabase();
        if (!ownsConnection && !_database.Multiplexer.IsConnected)
        {
            // The application's connection would queue the command until it timed out.
            throw new IOException("The connection is down.");
        }

        _subscribed = _subscribed || await TrySubscribe().ConfigureAwait(false);

        // The client's own timeout ends this wait. Callers judge the reply overdue much sooner.
        var session = new RedisSession(_database, Timeout.InfiniteTimeSpan, async: true, CancellationToken.None, sent => _probe = new(sent, Stopwatch.GetTimestamp()));
        await Advance(session, []).ConfigureAwait(false);
    }

    /// <summary>Returns false if it is worth trying again. Without messages, the heartbeat alone carries invalidations.</summary>
    private async Task<bool> TrySubscribe()
    {
        try
        {
            await _database!.Multiplexer.GetSubscriber().SubscribeAsync(Channel, OnMessage).ConfigureAwait(false);
            return true;
        }
        catch (RedisConnectionException)
        {
            // Subscriptions have a connection of their own, which may come up a moment after the other.
            _database!.Multiplexer.GetSubscriber().Unsubscribe(Channel, OnMessage, CommandFlags.FireAndForget);
            return false;
        }
        catch (Exception error) when (error is RedisServerException or RedisCommandException or NotSupportedException)
        {
            // The server forbids channels.
            return true;
        }
    }

    private void OnMessage(RedisChannel channel, RedisValue message)
    {
        if (((string?)message)?.Split(' ') is [var stamp, .. var tags] && long.TryParse(stamp, CultureInfo.InvariantCulture, out var newest))
        {
            Feed.Announce(newest, tags);
        }
    }

    private void Disconnect()
    {
        if (_database?.Multiplexer is not { } connection)
        {
            return;
        }

        if (ownsConnection)
        {
            connection.Close(allowCommandsToComplete: connection.IsConnected && _fault is null);
            connection.Dispose();
        }
        else if (connection.IsConnected)
        {
            connection.GetSubscriber().Unsubscribe(Channel, OnMessage, CommandFlags.FireAndForget);
        }
    }

    private sealed record Probe(Task Reply, long SentAt);
}
