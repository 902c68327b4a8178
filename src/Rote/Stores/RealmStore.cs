using Rote.Caching;
using Rote.CompilerServices;

namespace Rote.Stores;

/// <summary>Joins a realm to its store, so that tags invalidated in either are invalidated in both.</summary>
internal sealed class RealmStore(Realm realm) : IDisposable
{
    private readonly Lock _lock = new();
    private volatile Attachment? _attachment;
    private bool _hasEnded;

    /// <summary>Whether the store reports other nodes' invalidations.</summary>
    internal bool IsNotified => _attachment?.Subscription is not null;

    /// <summary>Returns the store of these settings, or null if they have none and there is no default.</summary>
    internal StoreLink? LinkFor(MemoSettings settings)
    {
        if ((settings.Store ?? StoreSetup.DefaultStore) is not { } store)
        {
            return null;
        }

        if (_attachment is { } known && known.Link.Store == store)
        {
            return known.Link;
        }

        Attach(store);
        return StoreLink.Of(store);
    }

    /// <summary>Listens to a store as soon as it is set, since entries that do not persist can have tags too.</summary>
    internal void FollowSettings()
    {
        if (realm.Settings.Store is { } || _attachment is not null)
        {
            Attach(realm.Settings.Store);
        }
    }

    /// <summary>Drops a tag's entries from memory and from the store. Returns the store's stamp, if the store was reached.</summary>
    internal async ValueTask<long?> Invalidate(string tag, MemoTable? table, bool async)
    {
        DropFromMemory(tag);
        if (LinkFor(realm.Settings) is not { } link)
        {
            return null;
        }

        long? stamp = await link.Invalidate([StoreTags.Escape(tag)], realm, table?.Function.Name, async).ConfigureAwait(false);
        if (stamp is null)
        {
            table?.Counters.CountStoreError();
        }

        // Meanwhile a call may have brought one of the entries back from the store.
        DropFromMemory(tag);
        return stamp;
    }

    public void Dispose()
    {
        Volatile.Write(ref _hasEnded, true);
        Attach(null);
    }

    private void Attach(IMemoStore? store)
    {
        Attachment? replaced;
        Exception? fault = null;
        lock (_lock)
        {
            replaced = _attachment;
            store = _hasEnded ? null : store;
            bool isOutdated = !_hasEnded && realm.Settings.Store is { } current && current != store;
            if (isOutdated || replaced?.Link.Store == store)
            {
                return;
            }

            // Under the lock, so that no thread reads the store before invalidations can be heard.
            _attachment = store is null ? null : new(StoreLink.Of(store), Subscribe(store, out fault));
        }

        replaced?.Subscription?.Dispose();
        if (fault is not null)
        {
            realm.Report(fault, cache: null);
        }
    }

    private IDisposable? Subscribe(IMemoStore store, out Exception? fault)
    {
        fault = null;
        try
        {
            return store.Subscribe(tags =>
            {
                foreach (string tag in tags ?? [StoreTags.Everything])
                {
                    DropFromMemory(StoreTags.Unescape(tag));
                }
            });
        }
        catch (Exception error)
        {
            fault = error;
            return null;
        }
    }

    private void DropFromMemory(string tag)
    {
        if (tag == StoreTags.Everything)
        {
            realm.Drops.InvalidateEveryTag();
        }
        else
        {
            realm.Drops.Invalidate(tag);
        }
    }

    private sealed record Attachment(StoreLink Link, IDisposable? Subscription);
}
