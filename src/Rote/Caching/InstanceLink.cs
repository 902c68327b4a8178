using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;
using Rote.CompilerServices;

namespace Rote.Caching;

/// <summary>
/// Ties a cache to its instance. A copy of the instance inherits the link, sees that it names another owner, and makes
/// its own. The cache does not point back, so a handle never keeps the instance alive.
/// </summary>
internal class InstanceLink(object owner, object? state)
{
    private volatile object? _state = state;

    internal object Owner => owner;

    /// <summary>The handle, except while a <see cref="CompactLink{T}"/> does without one.</summary>
    internal object? State { get => _state; private protected set => _state = value; }

    internal virtual GeneratedCache GetHandle(Func<GeneratedCache> create) => (GeneratedCache)State!;
}

/// <summary>Keeps the one result of a parameterless member in a few words, for as long as nothing needs a table.</summary>
/// <remarks>
/// The first call runs in an ordinary table, on trial. If nobody else came by and the result is a plain one, the link takes
/// it over and the table is let go. Anything more (the handle, a second caller during the trial, a dependent) makes or keeps
/// a table for good. The link itself is the lock, since a lock object would cost each instance as much again.
/// </remarks>
internal sealed class CompactLink<T>(object owner, GeneratedCache handle, int epoch) : InstanceLink(owner, new StrongBox<GeneratedCache>(handle))
{
    private const int MostHits = 1 << 30;

    private T _value = default!;
    private float _ticksSpent;

    // Negative once a table has taken the count over.
    private int _hits;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal bool TryHit(CompactResults all, [MaybeNullWhen(false)] out T value)
    {
        if (State is null && epoch == all.Epoch && _hits < MostHits)
        {
            // A count that is still open proves that the value had not been given up when it was read.
            value = _value;
            if (Interlocked.Increment(ref _hits) > 0)
            {
                all.CountHit();
                return true;
            }
        }

        value = default;
        return false;
    }

    internal void EndTrial(MemoTable<NoKey, T> table)
    {
        lock (this)
        {
            if (State is StrongBox<GeneratedCache> && table.TryReadSoleResult(out _value!))
            {
                _ticksSpent = table.Counters.Read().TimeSpent.Ticks;
                table.Realm.Registry.Remove(table.Registration!);
                table.Function.CompactResults.Counters.Add(hits: 0, misses: 1, TimeSpan.FromTicks((long)_ticksSpent));
                State = null;
            }
        }
    }

    internal override GeneratedCache GetHandle(Func<GeneratedCache> create)
    {
        lock (this)
        {
            var current = State as GeneratedCache ?? (State as StrongBox<GeneratedCache>)?.Value ?? MoveInto(create());
            State = current;
            return current;
        }
    }

    private GeneratedCache MoveInto(GeneratedCache handle)
    {
        var table = (MemoTable<NoKey, T>)handle.FirstTable;
        CompactResults all = table.Function.CompactResults;
        int hits = Interlocked.Exchange(ref _hits, int.MinValue);
        var spent = TimeSpan.FromTicks((long)_ticksSpent);
        all.Counters.Add(-hits, misses: -1, -spent);
        table.Counters.Add(hits, misses: 1, spent);

        // Once the table is registered, a clearing that the epoch does not show yet will reach it directly.
        table.ApplySettings();
        if (epoch == all.Epoch)
        {
            table.SetInMemory(default, _value, tags: null);
        }

        if (epoch != all.Epoch)
        {
            table.ClearMemory();
        }

        _value = default!;
        return handle;
    }
}
