using System.Runtime.CompilerServices;
using Rote.Caching;

namespace Rote.Stores;

/// <summary>The health of one store, shared by every realm that uses it.</summary>
/// <remarks>
/// The first fault takes the store out of use, and invalidations queue up from then on. A background loop puts it back
/// only when it answers and the queue is empty, so this process never reads what it has itself invalidated.
/// </remarks>
internal sealed class StoreLink
{
    private const int MostQueuedTags = 10_000;
    private const int ReplayBatch = 500;
    private static readonly TimeSpan ProbeInterval = TimeSpan.FromMilliseconds(200);
    private static readonly ConditionalWeakTable<IMemoStore, StoreLink> Links = [];

    private readonly Lock _lock = new();
    private readonly HashSet<string> _queued = [];
    private volatile bool _isDown;
    private volatile bool _hasAnswered;
    private volatile Reported _reported;

    private StoreLink(IMemoStore store) => (Store, Leases) = (store, new LeaseKeeper(this));

    /// <summary>What was failing when the current outage was reported. It lasts until that works again, however often a probe succeeds.</summary>
    private enum Reported : byte
    {
        Nothing,
        Reading,
        Writing,
    }

    internal IMemoStore Store { get; }

    internal LeaseKeeper Leases { get; }

    internal bool IsDown => _isDown;

    /// <summary>Whether a stamp has been issued, and with it any first warning to subscribers.</summary>
    internal bool HasAnswered => _hasAnswered;

    internal static StoreLink Of(IMemoStore store) => Links.GetValue(store, static store => new StoreLink(store));

    internal ValueTask<ReadOnlyMemory<byte>> Read(string key, string[] likelyTags, bool async, CancellationToken token) =>
        async ? Store.ReadAsync(key, likelyTags, token) : new(Store.Read(key, likelyTags, token));

    internal async ValueTask<long> GetStamp(bool async, CancellationToken token)
    {
        long stamp = async ? await Store.GetStampAsync(token).ConfigureAwait(false) : Store.GetStamp(token);
        _hasAnswered = true;
        return stamp;
    }

    /// <summary>Invalidates escaped tags now if it can, and otherwise later. Returns the stamp if it was now.</summary>
    internal async ValueTask<long?> Invalidate(string[] tags, Realm realm, string? cache, bool async)
    {
        lock (_lock)
        {
            if (_isDown)
            {
                Queue(tags);
                return null;
            }
        }

        try
        {
            long stamp = async ? await Store.InvalidateAsync(tags, default).ConfigureAwait(false) : Store.Invalidate(tags, default);
            NoteSuccess(isWriting: true);
            return stamp;
        }
        catch (Exception error)
        {
            NoteFault(error, isWriting: true, realm, cache, tags);
            return null;
        }
    }

    internal void NoteSuccess(bool isWriting)
    {
        if (_reported != Reported.Nothing)
        {
            lock (_lock)
            {
                _reported = !_isDown && (isWriting || _reported == Reported.Reading) ? Reported.Nothing : _reported;
            }
        }
    }

    internal void NoteFault(Exception error, bool isWriting, Realm realm, string? cache, params string[] undelivered)
    {
        bool isNews;
        lock (_lock)
        {
            Queue(undelivered);
            isNews = _reported == Reported.Nothing;
            if (!_isDown)
            {
                (_isDown, _reported) = (true, isWriting ? Reported.Writing : Reported.Reading);
                Blocking.Detach(Recover);
            }
        }

        if (isNews)
        {
            realm.Report(
                new IOException($"{cache ?? "Rote"}: {Store.GetType().Name} failed, so calls compute locally until it works again. {error.Message}", error), cache);
        }
    }

    private void Queue(string[] tags)
    {
        _queued.UnionWith(tags);
        if (_queued.Count > MostQueuedTags || _queued.Contains(StoreTags.Everything))
        {
            _queued.Clear();
            _queued.Add(StoreTags.Everything);
        }
    }

    private async Task Recover()
    {
        while (true)
        {
            await Task.Delay(ProbeInterval).ConfigureAwait(false);
            string[] batch = [];
            try
            {
                await GetStamp(async: true, default).ConfigureAwait(false);
                while ((batch = TakeBatchOrReopen()).Length > 0)
                {
                    await Store.InvalidateAsync(batch, default).ConfigureAwait(false);
                }

                return;
            }
            catch (ObjectDisposedException error) when (error.ObjectName == Store.GetType().FullName)
            {
                return;
            }
            catch (Exception)
            {
                // The same outage, which has been reported.
                lock (_lock)
                {
                    Queue(batch);
                }
            }
        }
    }

    private string[] TakeBatchOrReopen()
    {
        lock (_lock)
        {
            string[] batch = [.. _queued.Take(ReplayBatch)];
            _queued.ExceptWith(batch);
            _isDown = batch.Length > 0;
            return batch;
        }
    }
}
