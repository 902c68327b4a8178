using System.ComponentModel;
using System.Runtime.CompilerServices;
using Rote.Caching;

namespace Rote.CompilerServices;

/// <summary>The cache of one function, whatever its key and result. For generated code.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public abstract class MemoTable
{
    // What a hit reads comes first, furthest from the fields that a miss writes.
    private readonly HitStripes? _stripes;
    private volatile object? _view;
    private SpinGate _lock;
    private CacheRules? _rules;

    private protected MemoTable(MemoFunction function, MemoCache handle, Realm realm)
    {
        (Function, Handle, Realm) = (function, handle, realm);

        // A singleton's cache is as hot as a static one; the caches of many instances must stay small.
        _stripes = realm == Realm.Process && function.IsAmongFirstTables() ? new HitStripes() : null;
        Counters = new Counters(_stripes);
    }

    internal MemoFunction Function { get; }

    internal MemoCache Handle { get; }

    internal Realm Realm { get; }

    internal Counters Counters { get; }

    /// <summary>Present once <see cref="Rules"/> have been read.</summary>
    internal Registration? Registration { get; private set; }

    /// <summary>The rules in force. Not for use under the lock.</summary>
    internal CacheRules Rules => _rules is { } rules && rules.Settings == Realm.Settings ? rules : ApplySettings();

    /// <summary>What hits read, in a table that has entries of its own.</summary>
    private protected object? View => _view;

    /// <summary>The rules that the entries were made under, for use under the lock.</summary>
    private protected CacheRules LockedRules => _rules!;

    /// <summary>Returns an argument that the body can keep: a copy, where the body may outlive the call and the caller could change it.</summary>
    public T Own<T>(T argument) =>
        Function.Traits.HasFlag(MemoTraits.Async) || InCurrentRealm().Rules.RefreshAfter != Instant.Never ? Arguments.Detach(argument) : argument;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal MemoTable InCurrentRealm() => Watchers.Any ? Realm.Current.TwinOf(this) : this;

    internal CacheRules ApplySettings()
    {
        Realm.Start();
        while (true)
        {
            CacheRules rules = ResolveRules();
            using (Enter())
            {
                if (rules.Settings != Realm.Settings)
                {
                    continue;
                }

                if (Registration is null)
                {
                    Realm.Registry.Add(Registration = new Registration(this));
                }

                if (_rules?.Settings != rules.Settings)
                {
                    Adopt(rules, _rules);
                    Volatile.Write(ref _rules, rules);
                }

                return _rules;
            }
        }
    }

    /// <summary>Returns a running flight's node in the drop graph, or null if the flight has finished.</summary>
    internal DropNode? NodeOf(Flight flight)
    {
        using (Enter())
        {
            return flight.Table is null ? null : LockedNodeOf(flight);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal void CountHit()
    {
        if (_stripes is { } stripes)
        {
            stripes.Count();
        }
        else
        {
            Counters.CountHit();
        }
    }

    internal void Publish(object view) => _view = view;

    internal abstract MemoTable CreateTwin(Realm realm);

    internal abstract MemoStats ReadStats();

    internal abstract IEnumerable<KeyValuePair<string, object?>> ListEntries();

    internal abstract void ClearMemory();

    /// <summary>Drops every entry, in the store too.</summary>
    internal virtual ValueTask Clear(bool async)
    {
        ClearMemory();
        return default;
    }

    /// <summary>Frees expired entries.</summary>
    internal virtual void Sweep()
    {
    }

    internal virtual void RemoveDropped(DropNode node)
    {
    }

    /// <summary>Fits the entries to new rules. Called under the lock.</summary>
    private protected abstract void Adopt(CacheRules rules, CacheRules? older);

    private protected DropNode LockedNodeOf(Flight flight) => flight.Node ??= Realm.Drops.CreateNode(Registration!, flight.Hash);

    private protected Locked Enter()
    {
        Lock();
        return new Locked(this);
    }

    private protected void Lock() => _lock.Enter();

    private protected void Unlock() => _lock.Exit();

    private CacheRules ResolveRules()
    {
        MemoSettings settings = Realm.Settings;
        if (Function.ProcessRules is { } known && known.Settings == settings)
        {
            return known;
        }

        var rules = new CacheRules(Function, settings);
        if (Realm == Realm.Process)
        {
            Function.ProcessRules = rules;
        }

        if (rules.FindIgnoredOption(Function) is { } problem)
        {
            // The handler may call this function, which must not come back here.
            ThreadPool.UnsafeQueueUserWorkItem(_ => Realm.Report(new InvalidOperationException($"{Function.Name}: {problem}."), Function.Name), null);
        }

        return rules;
    }

    /// <summary>The held lock. Leaving it completes the drops that were begun under it.</summary>
    private protected readonly ref struct Locked(MemoTable table)
    {
        public void Dispose()
        {
            table.Unlock();
            table.Realm.Drops.Settle();
        }
    }
}
