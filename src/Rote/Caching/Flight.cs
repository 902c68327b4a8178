using System.Diagnostics;
using System.Runtime.ExceptionServices;
using Rote.CompilerServices;

namespace Rote.Caching;

internal enum Purpose : byte
{
    Call,
    Refresh,
    Verification,
}

/// <summary>How a computation ended.</summary>
internal readonly record struct Outcome<TValue>(TValue Value, EntryDetails? Details, ExceptionDispatchInfo? Error = null);

/// <summary>One run of a body, from its start until it returns, fails or times out.</summary>
/// <remarks>
/// While a flight is attached to its table, equal calls wait for it and its result will be stored. Whatever makes that
/// result suspect detaches it. Mutable state is guarded by the table's lock. A flight is also the async-local frame of its
/// body, so stray tasks and timers may keep it alive: once finished it lets go of its table, key and result.
/// </remarks>
internal abstract class Flight
{
    internal const int MaxDepth = 1_000_000;

    // Further than any cycle of mutually recursive functions, yet no burden on a call from deep in another's recursion.
    private const int MostAncestorsSearched = 64;

    private static readonly AsyncLocal<Flight?> Frame = new();

    private BodyNotes? _notes;
    private long _startedAt;
    private Timing _timing;

    protected Flight(MemoTable table, CacheRules rules, Flight? parent, Purpose purpose, int hash)
    {
        (Table, Rules, Parent, Purpose, Hash) = (table, rules, parent, purpose, hash);
        Depth = parent is null ? 0 : parent.Depth + 1;
        IsVerifying = purpose == Purpose.Verification || parent is { IsVerifying: true };
        StartStamp = table.Realm.Drops.Stamp;
    }

    private enum Timing : byte
    {
        None,
        Coarse,
        Precise,
    }

    /// <summary>The flight that this async flow belongs to, which may have finished.</summary>
    internal static Flight? Current
    {
        get => Frame.Value;
        set => Frame.Value = value;
    }

    /// <summary>The innermost flight of this async flow that is still running.</summary>
    internal static Flight? Innermost
    {
        get
        {
            Flight? flight = Frame.Value;
            while (flight is { Table: null })
            {
                flight = flight.Parent;
            }

            return flight;
        }
    }

    /// <summary>Null once the flight has finished.</summary>
    internal MemoTable? Table { get; set; }

    internal CacheRules Rules { get; }

    internal Flight? Parent { get; }

    /// <summary>In a recursive call, the first flight of the same table.</summary>
    internal Flight? Outermost { get; private set; }

    internal Purpose Purpose { get; }

    internal int Hash { get; }

    internal int Depth { get; }

    /// <summary>The drop graph's stamp from before the body began, or before its result was read from the store.</summary>
    internal long StartStamp { get; set; }

    internal bool IsVerifying { get; }

    internal bool IsAttached { get; set; }

    /// <summary>Whether its result would be kept if it landed now. A hint, outside the lock.</summary>
    internal bool IsWanted => IsAttached && Node?.IsDropped != true;

    /// <summary>Whether it looks in the store before running the body.</summary>
    internal bool UsesStore { get; set; }

    /// <summary>Whether the table held an old result for the key at the start.</summary>
    internal bool Replaces { get; set; }

    /// <summary>The thread that a synchronous body occupies, or 0.</summary>
    internal int BlockedThread { get; set; }

    /// <summary>The caller's async-local state, while a synchronous body runs.</summary>
    internal ExecutionContext? OuterContext { get; set; }

    internal Exception? Error { get; set; }

    /// <summary>The callers that have not cancelled.</summary>
    internal int Callers { get; set; } = 1;

    /// <summary>Present if the body may have to stop early.</summary>
    internal CancellationTokenSource? Cancellation { get; set; }

    internal DropNode? Node { get; set; }

    internal bool HasStartedBody { get; private set; }

    internal BodyNotes Notes => _notes ?? Interlocked.CompareExchange(ref _notes, new BodyNotes(), null) ?? _notes;

    internal BodyNotes? NotesIfAny => _notes;

    internal TimeSpan TimeSpent => _timing switch
    {
        Timing.Precise => Rules.Clock.GetElapsedTime(_startedAt),
        Timing.Coarse => TimeSpan.FromTicks(Instant.SystemNow - _startedAt),
        _ => TimeSpan.Zero,
    };

    /// <summary>
    /// Starts the clock. A recursive call is part of the outermost one's time. A body that is known to be brief is timed by
    /// the coarse clock, which reads zero for most runs and a whole step for a few, and so sums to the same.
    /// </summary>
    internal void NoteBodyStart(bool isBrief)
    {
        HasStartedBody = true;
        _timing = Rules.Settings.OnCall is not null ? Timing.Precise
            : Outermost is not null ? Timing.None
            : isBrief && Rules.Clock == TimeProvider.System ? Timing.Coarse
            : Timing.Precise;
        _startedAt = _timing == Timing.Precise ? Rules.Clock.GetTimestamp() : _timing == Timing.Coarse ? Instant.SystemNow : 0;
    }

    internal void AddTag(string tag)
    {
        if (Table is { } table && table.NodeOf(this) is { } node)
        {
            table.Realm.Drops.AddTag(node, tag, StartStamp);
        }
    }

    /// <summary>
    /// An exception filter that notes a synchronous body's exception and lets it pass. Catching and rethrowing it at every
    /// level of a recursion would take quadratic time.
    /// </summary>
    internal bool Remember(Exception error)
    {
        Error = error;
        return false;
    }

    internal void FindOutermost()
    {
        Flight? ancestor = Parent;
        for (int i = 0; i < MostAncestorsSearched && ancestor is not null; i++, ancestor = ancestor.Parent)
        {
            if (ancestor.Table == Table)
            {
                Outermost = ancestor.Outermost ?? ancestor;
                return;
            }
        }
    }

    internal bool IsWithin(Flight other)
    {
        Flight? flight = this;
        while (flight is not null && flight.Depth > other.Depth)
        {
            flight = flight.Parent;
        }

        return flight == other;
    }
}

/// <inheritdoc/>
internal sealed class Flight<TKey, TValue>(MemoTable table, CacheRules rules, Flight? parent, Purpose purpose, TKey key, int hash)
    : Flight(table, rules, parent, purpose, hash)
{
    internal TKey Key { get; set; } = key;

    internal Flight<TKey, TValue>? NextInBucket { get; set; }

    /// <summary>Present if anyone waits. It never faults, so no exception can go unobserved.</summary>
    internal TaskCompletionSource<Outcome<TValue>>? Completion { get; set; }

    /// <summary>Called under the table's lock.</summary>
    internal Task<Outcome<TValue>> WhenFinished() => (Completion ??= new(TaskCreationOptions.RunContinuationsAsynchronously)).Task;
}

/// <summary>The parts of a flight that most never need. The body may write them from any thread.</summary>
internal sealed class BodyNotes
{
    private long _endsBy = Instant.Never;

    internal TimeSpan? ExpireAfter { get; set; }

    internal long Size { get; set; } = 1;

    /// <summary>How long ago a result from the store was computed.</summary>
    internal long Age { get; set; }

    /// <summary>The earliest expiry among the results that this one was built from; in the past if it must not be stored.</summary>
    internal long EndsBy => Volatile.Read(ref _endsBy);

    internal string? StoredBy { get; set; }

    internal Activity? Activity { get; set; }

    /// <summary>The slots that this recursion holds beyond the bound. Guarded by the table's lock.</summary>
    internal List<int>? HeldSlots { get; set; }

    internal void EndBy(long instant)
    {
        long seen;
        while (instant < (seen = EndsBy) && Interlocked.CompareExchange(ref _endsBy, instant, seen) != seen)
        {
        }
    }
}
