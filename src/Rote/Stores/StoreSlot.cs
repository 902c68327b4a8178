using Rote.Caching;
using Rote.CompilerServices;

namespace Rote.Stores;

/// <summary>One call's place in a store: reads and writes its result. Only cancellation throws; every fault is counted and reported.</summary>
internal sealed class StoreSlot<TValue>(
    MemoTable table, CacheRules rules, StoreLink link, StoreNames names, CallName call, ResultCodec<TValue> codec, string[] declaredTags)
{
    private readonly string[] _declared = Array.ConvertAll(declaredTags, StoreTags.Escape);

    internal string Key { get; } = names.EntryKey(call);

    internal StoreLink Link => link;

    /// <summary>The tags that the result has in memory, whatever its body adds.</summary>
    internal string[] KnownTags { get; } = [call.Label, names.CacheLabel, .. declaredTags];

    internal string Label => call.Label;

    /// <summary>Returns the stored result, which may have expired, or null.</summary>
    internal async ValueTask<StoredResult<TValue>?> Read(bool async, CancellationToken token)
    {
        if (!IsReachable())
        {
            return null;
        }

        ReadOnlyMemory<byte> data;
        DateTimeOffset storeTime;
        long heardAt;
        try
        {
            if (!link.HasAnswered)
            {
                await link.GetStamp(async, token).ConfigureAwait(false);
            }

            heardAt = table.Realm.Drops.Stamp;
            data = await link.Read(Key, WithOwnLabels(_declared), async, token).ConfigureAwait(false);
            storeTime = link.Store.UtcNow;
            link.NoteSuccess(isWriting: false);
        }
        catch (Exception error) when (!token.IsCancellationRequested)
        {
            Fail(error, isWriting: false);
            return null;
        }

        return data.IsEmpty ? null : Open(data, storeTime, heardAt);
    }

    /// <summary>Returns the store's stamp, or null if it is out of reach.</summary>
    internal async ValueTask<long?> GetStamp(bool async, CancellationToken token)
    {
        try
        {
            return link.IsDown ? null : await link.GetStamp(async, token).ConfigureAwait(false);
        }
        catch (Exception error) when (!token.IsCancellationRequested)
        {
            Fail(error, isWriting: false);
            return null;
        }
    }

    /// <summary>Wraps a result that lives for <paramref name="lifetime"/> from now, or returns null if it cannot be stored.</summary>
    internal Envelope? Seal(TValue value, IEnumerable<string> tags, long lifetime, BodyNotes? notes)
    {
        try
        {
            // Declared tags come first, in the order in which a reader will ask for them.
            string[] all = [.. _declared.Union(tags.Select(StoreTags.Escape)).Except([call.Label, names.CacheLabel, StoreTags.Everything])];
            byte[] payload = codec.Encode(rules.Settings.Serializer, value);
            return new(link.Store.UtcNow.UtcTicks, rules.Clock.GetUtcNow().UtcTicks, lifetime, 0, notes?.Size ?? 1, notes?.ExpireAfter is not null, all, payload);
        }
        catch (Exception error)
        {
            Reject("A result was not stored", error, "Return plain data with public members, or set MemoSettings.Serializer.");
            return null;
        }
    }

    /// <summary>Returns whether the store took the entry, or null if it could not say.</summary>
    internal async ValueTask<bool?> Write(Envelope envelope, long stamp, Guid? leaseOwner, bool async)
    {
        if (!IsReachable())
        {
            return null;
        }

        long remaining = envelope.Lifetime == Instant.Never ? Instant.Never : envelope.Lifetime - envelope.LastUsedAge;
        long keep = Instant.After(Math.Min(remaining, rules.ExpireAfterIdle), rules.StaleOnError);
        var entry = new StoreEntry
        {
            Key = Key,
            Data = envelope.ToBytes(Key),
            Tags = WithOwnLabels(envelope.Tags),
            Stamp = stamp,
            Lifetime = keep == Instant.Never ? null : TimeSpan.FromTicks(keep),
            LeaseOwner = leaseOwner,
        };
        try
        {
            bool isStored = async ? await link.Store.WriteAsync(entry, default).ConfigureAwait(false) : link.Store.Write(entry, default);
            link.NoteSuccess(isWriting: true);
            return isStored;
        }
        catch (ArgumentException error)
        {
            Reject("A result was not stored", error, "Return less, or call Memo.Current.DoNotStore() for such results.");
        }
        catch (Exception error)
        {
            Fail(error, isWriting: true);
        }

        return null;
    }

    internal void Fail(Exception error, bool isWriting)
    {
        table.Counters.CountStoreError();
        link.NoteFault(error, isWriting, table.Realm, table.Function.Name);
    }

    private bool IsReachable()
    {
        bool isDown = link.IsDown;
        if (isDown)
        {
            table.Counters.CountStoreError();
        }

        return !isDown;
    }

    private string[] WithOwnLabels(string[] tags) => [StoreTags.Everything, names.CacheLabel, call.Label, .. tags];

    private StoredResult<TValue>? Open(ReadOnlyMemory<byte> data, DateTimeOffset storeTime, long heardAt)
    {
        try
        {
            Envelope envelope = Envelope.Parse(Key, data) ?? throw new InvalidDataException("It is damaged, or was written by a newer Rote.");

            // An entry from before the function declared a tag would outlive that tag's invalidation.
            return envelope.Tags.AsSpan().StartsWith(_declared) || !_declared.Except(envelope.Tags).Any()
                ? new(codec.Decode(rules.Settings.Serializer, envelope.Payload.Span), envelope, rules, storeTime, heardAt)
                : null;
        }
        catch (Exception error)
        {
            Reject("A stored result could not be read", error, "It will be computed again and replaced.");
            return null;
        }
    }

    /// <summary>Notes a fault of one entry rather than of the store. Each kind is reported once for a function.</summary>
    private void Reject(string problem, Exception cause, string remedy)
    {
        table.Counters.CountStoreError();
        if (names.IsFirstReport(remedy))
        {
            string name = table.Function.Name;
            table.Realm.Report(new InvalidOperationException($"{name}: {problem}. {cause.Message} {remedy}", cause), name);
        }
    }
}
