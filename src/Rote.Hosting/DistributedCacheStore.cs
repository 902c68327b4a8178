using System.Diagnostics.CodeAnalysis;
using System.Globalization;
using System.Security.Cryptography;
using System.Text;
using Microsoft.Extensions.Caching.Distributed;
using Rote.Stores;

namespace Rote;

/// <summary>Keeps results in any <see cref="IDistributedCache"/>.</summary>
/// <remarks>
/// That interface has no locks, messages or atomic updates, so the guarantees are weaker than those of the other stores:
/// nodes that miss together all compute, other nodes keep their memory copies until those expire, and an invalidation
/// can miss a result that another node is writing at that moment. Give functions that use it an <c>ExpireAfter</c>.
/// </remarks>
[SuppressMessage("Design", "CA1001", Justification = "A SemaphoreSlim whose wait handle is never used holds nothing to release.")]
public sealed class DistributedCacheStore : IMemoStore
{
    private static readonly TimeSpan Retention = TimeSpan.FromDays(30);

    // Reading a record renews it. Rewriting it to do so could undo another node's invalidation.
    private static readonly DistributedCacheEntryOptions RecordOptions = new() { SlidingExpiration = Retention };

    // Makes the read-then-write of a record atomic, at least among this node's threads.
    private readonly SemaphoreSlim _records = new(1, 1);
    private readonly IDistributedCache _cache;
    private readonly string _prefix = KeyPrefixes.Versioned(KeyPrefixes.Default);

    /// <summary>Stores results in <paramref name="cache"/>, each for at most 30 days.</summary>
    public DistributedCacheStore(IDistributedCache cache)
    {
        ArgumentNullException.ThrowIfNull(cache);
        _cache = cache;
    }

    /// <summary>Starts every key. Applications with different prefixes share nothing. The default is <c>rote</c>.</summary>
    public string KeyPrefix
    {
        get;
        init => (_prefix, field) = (KeyPrefixes.Versioned(value), value);
    } = KeyPrefixes.Default;

    private string StampKey => _prefix + "stamp";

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

    private async ValueTask<ReadOnlyMemory<byte>> Read(string key, bool async, CancellationToken token)
    {
        if (!TaggedData.TryParse(await Get(EntryKey(key), async, token).ConfigureAwait(false), out var entry))
        {
            return default;
        }

        for (var i = 0; i < entry.Tags.Length; i++)
        {
            var record = await GetRecord(RecordKey(entry.Tags[i]), async, token).ConfigureAwait(false);
            if (record?.Generation != entry.Generations[i])
            {
                return default;
            }
        }

        return entry.Data;
    }

    private async ValueTask<long> GetStamp(bool async, CancellationToken token) =>
        (await GetRecord(StampKey, async, token).ConfigureAwait(false))?.Stamp ?? 0;

    private async ValueTask<bool> Write(StoreEntry entry, bool async, CancellationToken token)
    {
        // A stamp from the future means that the cache lost the counter, and the invalidations with it.
        var now = await GetStamp(async, token).ConfigureAwait(false);
        if (now < entry.Stamp)
        {
            return false;
        }

        var generations = new string[entry.Tags.Count];
        for (var i = 0; i < generations.Length; i++)
        {
            var key = RecordKey(entry.Tags[i]);
            var record = await GetRecord(key, async, token).ConfigureAwait(false)
                ?? await CreateRecord(key, async, token).ConfigureAwait(false);
            if (record.Stamp > entry.Stamp)
            {
                if (record.Stamp > now)
                {
                    // Otherwise a lost counter would bar this tag's entries until it had climbed back.
                    await RaiseStamp(record.Stamp, [], async, token).ConfigureAwait(false);
                }

                return false;
            }

            generations[i] = record.Generation;
        }

        var options = new DistributedCacheEntryOptions { AbsoluteExpirationRelativeToNow = entry.Lifetime < Retention ? entry.Lifetime : Retention };
        await Set(EntryKey(entry.Key), new TaggedData([.. entry.Tags], generations, entry.Data).ToBytes(), options, async, token).ConfigureAwait(false);
        return true;
    }

    private ValueTask<long> Invalidate(IReadOnlyList<string> tags, bool async, CancellationToken token) => RaiseStamp(0, tags, async, token);

    /// <summary>Advances the counter to at least <paramref name="floor"/>, and gives each tag a new generation at that stamp.</summary>
    private async ValueTask<long> RaiseStamp(long floor, IReadOnlyList<string> tags, bool async, CancellationToken token)
    {
        await LockRecords(async, token).ConfigureAwait(false);
        try
        {
            var stamp = Math.Max(floor, await GetStamp(async, token).ConfigureAwait(false) + 1);
            var record = new Record(TaggedData.NewGeneration(), stamp).ToBytes();
            foreach (var key in tags.Select(RecordKey).Prepend(StampKey))
            {
                await Set(key, record, RecordOptions, async, token).ConfigureAwait(false);
            }

            return stamp;
        }
        finally
        {
            _records.Release();
        }
    }

    private async ValueTask<Record> CreateRecord(string key, bool async, CancellationToken token)
    {
        await LockRecords(async, token).ConfigureAwait(false);
        try
        {
            if (await GetRecord(key, async, token).ConfigureAwait(false) is not { } record)
            {
                record = new(TaggedData.NewGeneration(), 0);
                await Set(key, record.ToBytes(), RecordOptions, async, token).ConfigureAwait(false);
            }

            return record;
        }
        finally
        {
            _records.Release();
        }
    }

    private Task LockRecords(bool async, CancellationToken token)
    {
        if (async)
        {
            return _records.WaitAsync(token);
        }

        _records.Wait(token);
        return Task.CompletedTask;
    }

    private async ValueTask<Record?> GetRecord(string key, bool async, CancellationToken token) =>
        Record.Parse(await Get(key, async, token).ConfigureAwait(false));

    private ValueTask<byte[]?> Get(string key, bool async, CancellationToken token) =>
        async ? new(_cache.GetAsync(key, token)) : new(_cache.Get(key));

    private Task Set(string key, byte[] value, DistributedCacheEntryOptions options, bool async, CancellationToken token)
    {
        if (async)
        {
            return _cache.SetAsync(key, value, options, token);
        }

        _cache.Set(key, value, options);
        return Task.CompletedTask;
    }

    private string EntryKey(string key) => $"{_prefix}entry:{key}";

    // Hashed, because back ends limit the length of a key.
    private string RecordKey(string tag) => $"{_prefix}tag:{Convert.ToHexStringLower(SHA256.HashData(Encoding.ASCII.GetBytes(tag)), 0, 16)}";

    /// <summary>A tag's current generation, and the stamp of its last invalidation.</summary>
    private readonly record struct Record(string Generation, long Stamp)
    {
        public static Record? Parse(byte[]? bytes) =>
            Encoding.ASCII.GetString(bytes ?? []).Split(' ') is [{ Length: > 0 } generation, var digits]
            && long.TryParse(digits, NumberStyles.None, CultureInfo.InvariantCulture, out var stamp)
                ? new(generation, stamp)
                : null;

        public byte[] ToBytes() => Encoding.ASCII.GetBytes(string.Create(CultureInfo.InvariantCulture, $"{Generation} {Stamp}"));
    }
}
