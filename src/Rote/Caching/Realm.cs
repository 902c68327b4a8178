using System.Runtime.CompilerServices;
using Rote.CompilerServices;
using Rote.Diagnostics;
using Rote.Stores;

namespace Rote.Caching;

/// <summary>
/// A set of caches with their settings: the process's, or those of one <see cref="Memo.Isolate"/> scope.
/// A member's own table belongs to the process; a scope gives it a twin on first use.
/// </summary>
internal sealed class Realm : IDisposable
{
    private static readonly AsyncLocal<Realm?> Scope = new();

    private readonly Realm? _outer;
    private readonly ConditionalWeakTable<MemoTable, MemoTable> _twins = [];
    private readonly Lock _configuring = new();
    private volatile MemoSettings _settings;
    private volatile bool _isWatching;
    private int _hasEnded;

    private Realm(Realm? outer, MemoSettings settings)
    {
        _outer = outer;
        _settings = settings;
        Sweeper = new Sweeper(this);
        Store = new RealmStore(this);
    }

    internal static Realm Process { get; } = new(null, new MemoSettings());

    internal static Realm Current
    {
        get
        {
            // Work that outlives its scope falls back to the enclosing one.
            Realm? realm = Watchers.Any ? Scope.Value : null;
            while (realm is { _hasEnded: not 0 })
            {
                realm = realm._outer;
            }

            return realm ?? Process;
        }
    }

    internal MemoSettings Settings => _settings;

    internal bool ObservesCalls => _isWatching;

    internal CacheRegistry Registry { get; } = new();

    internal DropGraph Drops { get; } = new();

    internal Sweeper Sweeper { get; }

    internal RealmStore Store { get; }

    internal static Realm Isolate(Action<MemoSettings>? configure)
    {
        Realm outer = Current;
        var realm = new Realm(outer, outer.Settings.With(configure));
        realm._isWatching = Observes(realm.Settings);
        Watchers.Add(1);
        realm.Store.FollowSettings();
        Scope.Value = realm;
        return realm;
    }

    internal MemoTable TwinOf(MemoTable table) =>
        table.Realm == this ? table : _twins.GetOrAdd(table, static (original, realm) => original.CreateTwin(realm), this);

    internal void Configure(Action<MemoSettings> configure)
    {
        // The callback runs outside the lock, and again if another thread got there first.
        MemoSettings before, after;
        do
        {
            before = _settings;
            after = before.With(configure);
        }
        while (!TryReplace(before, after));

        Store.FollowSettings();
        foreach (MemoTable table in Registry.ListTables())
        {
            table.ApplySettings();
        }
    }

    /// <summary>Puts the first settings into force, which may come from the environment and may be wrong.</summary>
    internal void Start()
    {
        Metrics.Publish();
        MemoSettings settings = _settings;
        if (Observes(settings) != _isWatching)
        {
            TryReplace(settings, settings);
        }
    }

    internal void Invalidate(string tag) => Store.Invalidate(tag, table: null, async: false).Completed();

    internal ValueTask InvalidateAsync(string tag, CancellationToken token)
    {
        token.ThrowIfCancellationRequested();
        return new(Store.Invalidate(tag, table: null, async: true).AsTask().WaitAsync(token));
    }

    /// <summary>Hands a fault that no caller sees to <see cref="MemoSettings.OnError"/>.</summary>
    internal void Report(Exception error, string? cache)
    {
        try
        {
            if (_settings.OnError is { } onError)
            {
                if (cache is not null && !error.Data.IsReadOnly)
                {
                    // One exception object may be thrown by several bodies at once.
                    lock (error.Data)
                    {
                        error.Data["Rote.Cache"] = cache;
                    }
                }

                onError(error);
            }
        }
        catch (Exception)
        {
            // A handler that throws has nowhere left to report to, and must not break the call or the timer that it runs in.
        }
    }

    public void Dispose()
    {
        if (Scope.Value == this)
        {
            Scope.Value = _outer;
        }

        if (Interlocked.Exchange(ref _hasEnded, 1) == 0)
        {
            Watchers.Add(-1);
            Sweeper.Dispose();
            Store.Dispose();
            Metrics.AddEndedScope(Registry);
            _twins.Clear();
        }
    }

    private static bool Observes(MemoSettings settings) => settings.VerifyRate > 0 || settings.OnCall is not null;

    private bool TryReplace(MemoSettings before, MemoSettings after)
    {
        bool watches = Observes(after);
        lock (_configuring)
        {
            if (_settings != before)
            {
                return false;
            }

            Watchers.Add((watches ? 1 : 0) - (_isWatching ? 1 : 0));
            (_settings, _isWatching) = (after, watches);
            return true;
        }
    }
}
