using System.Text;
using Rote.Redis;
using Rote.Stores;
using StackExchange.Redis;

namespace Rote;

/// <summary>Shares results, computations and invalidations between machines, through one Redis server or a cluster.</summary>
/// <remarks>
/// An entry names the generation that each of its tags had when it was written. Invalidating a tag deletes the record of its
/// generation, so a record that is lost for any other reason makes entries invalid too, never valid.
/// The connection is made on first use, and a server that is down is an outage rather than an error at start-up.
/// </remarks>
public sealed class RedisStore : IMemoStore, IDisposable
{
    /// <summary>How much longer than an entry its tag records live, since they are written first.</summary>
    private const long RecordMarginMilliseconds = 1000;

    private readonly Lazy<RedisLink> _link;
    private readonly string _prefix = KeyPrefixes.Versioned(KeyPrefixes.Default);

    /// <summary>Uses a connection of its own.</summary>
    /// <param name="connectionString">Such as <c>host:6379,password=secret</c> or <c>rediss://user:secret@host:6380/0</c>.</param>
    public RedisStore(string connectionString)
    {
        var options = ConnectionStrings.Parse(connectionString);
        _link = new(() => new(async () => await ConnectionMultiplexer.ConnectAsync(options).ConfigureAwait(false), true, new(_prefix), Timeout));
    }

    /// <summary>Uses the application's connection, and leaves it open when disposed.</summary>
    public RedisStore(IConnectionMultiplexer connection)
    {
        ArgumentNullException.ThrowIfNull(connection);
        _link = new(() => new(() => Task.FromResult(connection), false, new(_prefix), Timeout));
    }

    /// <summary>Starts every key and channel name. Applications with different prefixes share nothing. The default is <c>rote</c>.</summary>
    public string KeyPrefix
    {
        get;
        init => (_prefix, field) = (KeyPrefixes.Versioned(value), value);
    } = KeyPrefixes.Default;

    /// <summary>How long a reply may take before Redis counts as down and calls compute locally. The default is 750 ms.</summary>
    public TimeSpan Timeout
    {
        get;
        init => field = Require(value, TimeSpan.FromHours(1), nameof(Timeout));
    } = TimeSpan.FromMilliseconds(750);

    /// <summary>The longest that Redis keeps an entry, so that those of retired code go away. The default is 30 days.</summary>
    public TimeSpan Retention
    {
        get;
        init => field = Require(value, TimeSpan.MaxValue, nameof(Retention));
    } = TimeSpan.FromDays(30);

    DateTimeOffset IMemoStore.UtcNow => Link.ServerTime;

    private RedisLink Link => _link.Value;

    private RedisKeys Keys => Link.Keys;

    /// <summary>Stops listening, and closes the connection if the store made it.</summary>
    public void Dispose() => Link.Dispose();

    ValueTask<ReadOnlyMemory<byte>> IMemoStore.ReadAsync(string key, IReadOnlyList<string> likelyTags, CancellationToken cancellationToken) =>
        Read(key, likelyTags, async: true, cancellationToken);

    ReadOnlyMemory<byte> IMemoStore.Read(string key, IReadOnlyList<string> likelyTags, CancellationToken cancellationToken) =>
        Read(key, likelyTags, async: false, cancellationToken).Completed();

    ValueTask<long> IMemoStore.GetStampAsync(CancellationToken cancellationToken) => Invalidate([], async: true, cancellationToken);

    long IMemoStore.GetStamp(CancellationToken cancellationToken) => Invalidate([], async: false, cancellationToken).Completed();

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
        await Release(await Link.Open(async: true, cancellationToken).ConfigureAwait(false), key, owner).ConfigureAwait(false);

    IDisposable IMemoStore.Subscribe(Action<IReadOnlyList<string>?> onInvalidated)
    {
        var subscription = Link.Feed.Subscribe(onInvalidated);
        Link.Start();
        return subscription;
    }

    private static TimeSpan Require(TimeSpan value, TimeSpan most, string property) => value >= TimeSpan.FromMilliseconds(1) && value <= most
        ? value
        : throw new ArgumentOutOfRangeException(property, value, $"RedisStore.{property} must be between 1 ms and {most}.");

    /// <summary>Returns an entry's data if its first line lists exactly these tags, with the generations in their records.</summary>
    private static ReadOnlyMemory<byte>? DataAfter(ReadOnlyMemory<byte> stored, IReadOnlyList<string> tags, RedisValue[] records)
    {
        var end = stored.Span.IndexOf((byte)'\n');
        var line = stored.Span[..Math.Max(end, 0)];
        var words = 0;
        foreach (var word in line.Split((byte)' '))
        {
            var (index, isTag) = (words / 2, words++ % 2 == 0);
            if (index == tags.Count
                || !(isTag ? Ascii.Equals(line[word], tags[index]) : !records[index].IsNull && line[word].SequenceEqual(((ReadOnlyMemory<byte>)records[index]).Span)))
            {
                return null;
            }
        }

        return words == 2 * tags.Count ? stored[(end + 1)..] : default(ReadOnlyMemory<byte>?);
    }

    private async ValueTask<ReadOnlyMemory<byte>> Read(string key, IReadOnlyList<string> likelyTags, bool async, CancellationToken token)
    {
        var session = await Link.Open(async, token).ConfigureAwait(false);
        var wanted = new RedisKey[likelyTags.Count + 1];
        for (var i = 0; i < likelyTags.Count; i++)
        {
            wanted[i] = Keys.Record(likelyTags[i]);
        }

        wanted[^1] = Keys.Entry(key);

        // One round trip either way, but a cluster has the records and the entry in different slots.
        var isCluster = session.Database.Multiplexer.GetHashSlot(wanted[^1]) >= 0;
        var fetchRecords = session.StartGet(isCluster ? wanted[..^1] : wanted);
        var fetchEntry = isCluster ? session.StartGet(wanted[^1..]) : fetchRecords;
        var records = await session.Wait(fetchRecords).ConfigureAwait(false);
        ReadOnlyMemory<byte> stored = (isCluster ? await session.Wait(fetchEntry).ConfigureAwait(false) : records)[^1];
        if (DataAfter(stored, likelyTags, records) is { } data)
        {
            return data;
        }

        if (!TaggedData.TryParse(stored, out var entry))
        {
            return default;
        }

        records = entry.Tags.Length == 0 ? [] : await session.Wait(session.StartGet([.. entry.Tags.Select(Keys.Record)])).ConfigureAwait(false);
        return records.Select(record => (string?)record).SequenceEqual(entry.Generations) ? entry.Data : default;
    }

    private async ValueTask<bool> Write(StoreEntry entry, bool async, CancellationToken token)
    {
        const int Limit = 256 << 20;
        if (entry.Data.Length > Limit)
        {
            throw new ArgumentException($"It takes {entry.Data.Length} bytes, and RedisStore accepts {Limit}.", nameof(entry));
        }

        var session = await Link.Open(async, token).ConfigureAwait(false);
        var lifetime = (long)(entry.Lifetime < Retention ? entry.Lifetime.Value : Retention).TotalMilliseconds + 1;
        var admitted = await session.Run(
            Script.Admit,
            [Keys.Log, .. entry.Tags.Select(Keys.Record)],
            [entry.Stamp, lifetime + RecordMarginMilliseconds, TaggedData.NewGeneration(), .. entry.Tags.Select(tag => (RedisValue)tag)])
            .ConfigureAwait(false);
        if (admitted.Resp2Type != ResultType.Array)
        {
            if (entry.LeaseOwner is { } owner)
            {
                await Release(session, entry.Key, owner).ConfigureAwait(false);
            }

            return false;
        }

        // An invalidation from here on deletes one of these generations, so the entry is born invalid.
        var value = new TaggedData([.. entry.Tags], (string[])admitted!, entry.Data).ToBytes();
        return (bool)await session.Run(Script.Commit, [Keys.Entry(entry.Key), Keys.Lease(entry.Key)], entry.LeaseOwner?.ToString("N") ?? "", value, lifetime)
            .ConfigureAwait(false);
    }

    private async ValueTask<long> Invalidate(IReadOnlyList<string> tags, bool async, CancellationToken token) =>
        await Link.Advance(await Link.Open(async, token).ConfigureAwait(false), tags).ConfigureAwait(false);

    private async ValueTask<bool> TryLease(string key, Guid owner, TimeSpan duration, bool async, CancellationToken token)
    {
        var session = await Link.Open(async, token).ConfigureAwait(false);
        return (bool)await session.Run(Script.Lease, [Keys.Lease(key)], owner.ToString("N"), (long)duration.TotalMilliseconds).ConfigureAwait(false);
    }

    private ValueTask<RedisResult> Release(RedisSession session, string key, Guid owner) =>
        session.Run(Script.Release, [Keys.Lease(key)], owner.ToString("N"));
}
