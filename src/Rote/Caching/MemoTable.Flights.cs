using System.Runtime.ExceptionServices;
using Rote.Caching;
using Rote.Diagnostics;
using Rote.Results;

namespace Rote.CompilerServices;

// The start and the end of a flight, for synchronous and asynchronous bodies alike.
public sealed partial class MemoTable<TKey, TValue>
{
    private static InsufficientExecutionStackException TooDeep(MemoFunction function) =>
        new($"{function.Name}: memoized calls are nested more than 1,000,000 deep. Check the base case, or fill the cache from small arguments upwards.");

    /// <summary>Makes the flight this flow's frame, and gives it the tags that the function declares unless the store tier will.</summary>
    private void Prepare<TArgs, TReturn>(Flight<TKey, TValue> flight, in Request<TKey, TArgs, TReturn> request)
    {
        if (flight.Depth > Flight.MaxDepth)
        {
            throw TooDeep(Function);
        }

        if (request.Tags is { } tags && !flight.UsesStore)
        {
            foreach (string tag in tags(request.Args))
            {
                flight.AddTag(tag);
            }
        }

        if (flight.Rules.VerifyRate > 0)
        {
            flight.Notes.StoredBy = Verification.PrintCall(Function, request.Args) ?? Print(request.Key);
        }

        Flight.Current = flight;
    }

    private TReturn StartBody<TArgs, TReturn>(Flight<TKey, TValue> flight, in Request<TKey, TArgs, TReturn> request)
    {
        NoteBodyStart(flight);
        return request.Body(request.Args, flight.Cancellation?.Token ?? default);
    }

    private void NoteBodyStart(Flight<TKey, TValue> flight)
    {
        if (flight.Purpose != Purpose.Verification)
        {
            Counters.CountMiss();
            if (Tracing.IsOn)
            {
                flight.Notes.Activity = Tracing.Start(Function, flight.Purpose, flight.Rules.Settings.RecordArguments ? Print(flight.Key) : null);
            }

            flight.NoteBodyStart(Counters.IsBodyBrief);
        }
    }

    /// <summary>Turns what the body returned into what is stored: enumerated if it is lazy, and copied if callers get copies.</summary>
    private TValue Settle<TArgs>(Flight flight, TArgs args, TValue result) =>
        Guard(args is IErasedCall ? result : ResultRules.Materialize(result, Function), flight.Rules);

    private Outcome<TValue> Land(Flight<TKey, TValue> flight, TValue value)
    {
        CacheRules rules = flight.Rules;
        BodyNotes? notes = flight.NotesIfAny;
        long now = 0;
        EntryDetails? details = rules.NeedsDetails || notes is not null ? CreateDetails(rules, flight.Hash, value, notes, out now) : null;
        TimeSpan spent = flight.TimeSpent;
        bool isTimed = details is { IsTimed: true };
        using (Enter())
        {
            if (flight.Table is null)
            {
                return new(value, details);
            }

            if (flight.Node is { } node)
            {
                (details ??= new EntryDetails(rules, flight.Hash)).Node = node;
            }

            bool stores = Finish(flight) && CanStore(rules, details, now);
            if (stores)
            {
                int old = flight.Replaces ? _entries.Find(flight.Key, flight.Hash) : -1;
                if (old >= 0)
                {
                    _entries.Remove(old, isWrong: flight.Purpose == Purpose.Refresh);
                }

                Store(flight.Key, flight.Hash, value, details, now, HeldSlotsFor(flight));
            }
            else if (flight.Node is not null)
            {
                Realm.Drops.Retire(flight.Node);
            }
        }

        if (flight.Purpose == Purpose.Refresh && StoreSetup.HasStoredDependents)
        {
            DropStoredDependents(flight);
        }

        var outcome = new Outcome<TValue>(value, details);
        Announce(flight, outcome, spent, error: null);
        if (isTimed)
        {
            ScheduleSweep(rules);
        }

        return outcome;
    }

    /// <summary>Ends a flight with an error. Returns true if a stale result stands in for it.</summary>
    private bool Fail(Flight<TKey, TValue> flight, Exception error, bool isAwaited, out Outcome<TValue> stale, bool isTimeout = false)
    {
        long now = flight.Rules.StaleOnError != 0 ? flight.Rules.Now : 0;
        TimeSpan spent = flight.TimeSpent;
        bool hasFinished, hasStale = false;
        stale = default;
        using (Enter())
        {
            hasFinished = flight.Table is null;
            if (!hasFinished)
            {
                hasStale = Finish(flight) && TryFindStale(flight, now, out stale);
                if (flight.Node is not null)
                {
                    Realm.Drops.Retire(flight.Node);
                }
            }
        }

        if (isTimeout && !hasFinished)
        {
            StopBody(flight);
        }

        bool wasStopped = (isTimeout || error is OperationCanceledException) && (hasFinished || flight.Callers == 0);
        bool isUnseen = hasFinished || hasStale || flight.Purpose == Purpose.Refresh || (isAwaited && flight.Callers == 0);
        if (isUnseen && !wasStopped)
        {
            Realm.Report(error, Function.Name);
        }

        if (!hasFinished)
        {
            // Capturing copies the stack trace, which a deep recursion cannot afford at every level.
            ExceptionDispatchInfo? captured = flight.Completion is null ? null : ExceptionDispatchInfo.Capture(error);
            Announce(flight, hasStale ? stale : new(default!, null, captured), spent, error);
        }

        return hasStale;
    }

    private bool TryFindStale(Flight<TKey, TValue> flight, long now, out Outcome<TValue> stale)
    {
        int index = flight.Replaces && flight.Rules.StaleOnError != 0 ? _entries.Find(flight.Key, flight.Hash) : -1;
        if (index >= 0 && flight.Node?.IsDropped != true && _entries.Slots[index].Details is { IsDropped: false } details && now < details.DiscardAt)
        {
            stale = new(_entries.Slots[index].Value, details);
            return true;
        }

        stale = default;
        return false;
    }

    /// <summary>Marks a flight finished, under the lock. Returns whether it was still attached.</summary>
    private bool Finish(Flight<TKey, TValue> flight)
    {
        bool wasAttached = flight.IsAttached;
        if (wasAttached)
        {
            _flights.Detach(flight);
        }

        flight.Table = null;
        if (flight.NotesIfAny is { HeldSlots: { } held } notes)
        {
            notes.HeldSlots = null;
            _entries.Release(held);
        }

        return wasAttached;
    }

    private List<int>? HeldSlotsFor(Flight flight) =>
        flight is { Outermost: { Table: not null } outermost, Rules.YieldsToRecursion: true } && _entries.IsFull ? outermost.Notes.HeldSlots ??= [] : null;

    /// <summary>Tells the observers and then the waiting callers, so that a caller that returns finds its call counted.</summary>
    private void Announce(Flight<TKey, TValue> flight, in Outcome<TValue> outcome, TimeSpan spent, Exception? error)
    {
        try
        {
            if (flight.Rules.TracksDependencies)
            {
                Watchers.Add(-1);
            }

            if (flight.Outermost is null && spent != TimeSpan.Zero)
            {
                Counters.CountTime(spent);
            }

            if (flight.NotesIfAny is { Activity: { } activity } notes)
            {
                notes.Activity = null;
                Tracing.Stop(activity, error);
            }

            if (flight.Rules.Settings.OnCall is not null && flight is { HasStartedBody: true, Purpose: Purpose.Call })
            {
                CallObserver.Notify(this, flight.Rules, Print(flight.Key), isHit: false, spent);
            }
        }
        finally
        {
            flight.Key = default;
            if (flight.Completion is { } completion)
            {
                flight.Completion = null;
                completion.SetResult(outcome);
            }
        }
    }

    /// <summary>Takes one caller off a flight. When the last one leaves, the body is told to stop and later calls start afresh.</summary>
    private void Leave(Flight<TKey, TValue> flight)
    {
        using (Enter())
        {
            if (flight.Table is null || --flight.Callers > 0)
            {
                return;
            }

            Abandon(flight);
        }

        StopBody(flight);
    }

    private void Abandon(Flight<TKey, TValue> flight)
    {
        if (flight.IsAttached)
        {
            _flights.Detach(flight);
        }

        if (flight.Node is not null)
        {
            Realm.Drops.Drop(flight.Node);
        }
    }

    private void StopBody(Flight flight)
    {
        try
        {
            flight.Cancellation?.Cancel();
        }
        catch (AggregateException error)
        {
            Realm.Report(error, Function.Name);
        }
    }

    /// <summary>A caller's place on a flight, which it gives up the moment its token fires.</summary>
    private sealed class Seat : IDisposable
    {
        private readonly MemoTable<TKey, TValue> _table;
        private readonly CancellationTokenRegistration _registration;
        private readonly CancellationToken _token;
        private Flight<TKey, TValue>? _flight;

        private Seat(MemoTable<TKey, TValue> table, Flight<TKey, TValue> flight, CancellationToken token)
        {
            (_table, _flight, _token) = (table, flight, token);
            _registration = token.UnsafeRegister(static seat => ((Seat)seat!).Vacate(), this);
        }

        public void Dispose()
        {
            // The caller may have been released by an earlier callback of the same token.
            _registration.Unregister();
            if (_token.IsCancellationRequested)
            {
                Vacate();
            }
        }

        internal static Seat? Take(MemoTable<TKey, TValue> table, Flight<TKey, TValue> flight, CancellationToken token) =>
            token.CanBeCanceled ? new Seat(table, flight, token) : null;

        private void Vacate()
        {
            if (Interlocked.Exchange(ref _flight, null) is { } flight)
            {
                _table.Leave(flight);
            }
        }
    }
}
