using System.Runtime.CompilerServices;
using Rote.Caching;
using Rote.Diagnostics;
using Rote.Results;

namespace Rote.CompilerServices;

// Decides whether a call hits, leads a flight or waits for one, and hands it its result.
public sealed partial class MemoTable<TKey, TValue>
{
    private void TakeTurn(TKey key, bool isAsync, bool mayWait, out Turn<TKey, TValue> turn, CancellationToken token)
    {
        turn = default;
        CacheRules rules = turn.Rules = Rules;
        Flight? caller = Flight.Innermost;
        if (caller is { Rules.TracksDependencies: true } && caller.Table?.Realm == Realm)
        {
            turn.Dependent = caller;
        }
        else if ((rules.CopiesResult || Realm.ObservesCalls) && TryHitWithoutLock(key, ref turn))
        {
            return;
        }

        int hash = key.Hash;
        long now = _entries.IsTimed ? rules.Now : 0;
        using (Enter(ref key, hash))
        {
            int index = _entries.Find(key, hash);
            if (index >= 0 && _entries.Slots[index].Details?.TryUse(now) != false)
            {
                Hit(index, now, ref turn);
                return;
            }

            if (token.IsCancellationRequested)
            {
                turn.Role = Role.Cancelled;
                return;
            }

            Flight<TKey, TValue>? running = FindRunning(key, hash);
            if (running is not null && mayWait && WaitGraph.TryBegin(caller, running, out turn.Wait))
            {
                running.Callers++;
                CountHit();
                (turn.Role, turn.Flight, turn.Finished, turn.JoinStamp) = (Role.Wait, running, running.WhenFinished(), Realm.Drops.Stamp);
            }
            else
            {
                Lead(CreateFlight(key, hash, rules, caller, Purpose.Call), isAsync, ref turn, token);
                if (running is null && rules.MaxSize != 0)
                {
                    Attach(turn.Flight!, replaces: index >= 0);
                }
            }

            if (turn.Dependent is { } dependent)
            {
                Depend(dependent, LockedNodeOf(turn.Flight!), isAbsent: !turn.Flight!.IsAttached);
            }
        }
    }

    private bool TryHitWithoutLock(TKey key, ref Turn<TKey, TValue> turn)
    {
        SlotView<TKey, TValue> slots = Slots;
        if (!slots.TryRead(ref key, out int index, out TValue value, out EntryDetails? details) || details?.TryUseWithoutRefresh() == false)
        {
            return false;
        }

        slots.Touch(index);
        CountHit();
        turn.Hit = new(value, details);
        return true;
    }

    private void Hit(int index, long now, ref Turn<TKey, TValue> turn)
    {
        ref Slot<TKey, TValue> slot = ref _entries.Slots[index];
        Slots.Touch(index);
        CountHit();
        if (turn.Dependent is { } dependent)
        {
            if (slot.Details is null)
            {
                _entries.Describe(index, new EntryDetails(turn.Rules, slot.Hash));
            }

            Depend(dependent, slot.Details!.Node ??= Realm.Drops.CreateNode(Registration!, slot.Hash), isAbsent: false);
        }

        turn.Hit = new(slot.Value, slot.Details);
        if (slot.Details is { } details && details.IsDueForRefresh(now) && FindRunning(slot.Key, slot.Hash) is null)
        {
            turn.Flight = CreateFlight(slot.Key, slot.Hash, turn.Rules, parent: null, Purpose.Refresh);
            Attach(turn.Flight, replaces: true);
        }
    }

    private Flight<TKey, TValue>? FindRunning(in TKey key, int hash)
    {
        Flight<TKey, TValue>? running = _flights.Find(key, hash);
        if (running is { Node.IsDropped: true })
        {
            _flights.Detach(running);
            return null;
        }

        return running;
    }

    private Flight<TKey, TValue> CreateFlight(in TKey key, int hash, CacheRules rules, Flight? parent, Purpose purpose)
    {
        var flight = new Flight<TKey, TValue>(this, rules, parent, purpose, key, hash);
        if (parent is not null && (_flights.Count > 0 || parent.Table == this))
        {
            flight.FindOutermost();
        }

        if (rules.Timeout != Instant.Never)
        {
            flight.Cancellation = new CancellationTokenSource();
        }

        if (rules.TracksDependencies)
        {
            LockedNodeOf(flight);
            Watchers.Add(1);
        }

        return flight;
    }

    private static void Lead(Flight<TKey, TValue> flight, bool isAsync, ref Turn<TKey, TValue> turn, CancellationToken token)
    {
        (turn.Role, turn.Flight) = (Role.Lead, flight);
        if (token.CanBeCanceled)
        {
            flight.Cancellation ??= new CancellationTokenSource();
        }

        if (isAsync)
        {
            turn.Finished = flight.WhenFinished();
        }
    }

    private void Attach(Flight<TKey, TValue> flight, bool replaces)
    {
        flight.Replaces = replaces;
        flight.UsesStore = flight.Rules.Persists && !HotReload.HasEditedCode;
        _flights.Attach(flight);
    }

    private void Depend(Flight dependent, DropNode used, bool isAbsent)
    {
        _hasDependents = true;
        Realm.Drops.AddUse(dependent.Node!, used);
        if (isAbsent)
        {
            Realm.Drops.LabelAsAbsent(used);
        }
    }

    /// <summary>Takes the lock, having swapped the key for the equal one that the table holds, if any.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Locked Enter(ref TKey key, int hash) => TKey.IsScalar ? Enter() : EnterWithStoredKey(ref key, hash);

    private Locked EnterWithStoredKey(ref TKey key, int hash)
    {
        HashSet<object>? unequal = null;
        while (true)
        {
            Locked locked = Enter();
            if (ListRivals(key, hash, unequal) is not { } rivals)
            {
                return locked;
            }

            Unlock();
            foreach (TKey rival in rivals)
            {
                if (key.Matches(in rival))
                {
                    key = rival;
                    break;
                }

                (unequal ??= new(ReferenceEqualityComparer.Instance)).Add(KeyIdentity.Of(rival));
            }
        }
    }

    /// <summary>Lists the held keys that may equal this one; null if there are none, or if it is held itself.</summary>
    private List<TKey>? ListRivals(in TKey key, int hash, HashSet<object>? unequal)
    {
        if (_entries.Find(key, hash) >= 0 || _flights.Find(key, hash) is not null)
        {
            return null;
        }

        List<TKey>? rivals = null;
        for (int index = _entries.Slots.First(hash); index >= 0; index = _entries.Slots.After(index))
        {
            Consider(_entries.Slots[index].Key, _entries.Slots[index].Hash);
        }

        for (Flight<TKey, TValue>? flight = _flights.First(hash); flight is not null; flight = flight.NextInBucket)
        {
            Consider(flight.Key, flight.Hash);
        }

        return rivals;

        void Consider(TKey rival, int rivalHash)
        {
            if (rivalHash == hash && unequal?.Contains(KeyIdentity.Of(rival)) != true)
            {
                (rivals ??= []).Add(rival);
            }
        }
    }

    private TValue Deliver(in TKey key, in Turn<TKey, TValue> turn, in Outcome<TValue> outcome)
    {
        if (turn.Role != Role.Lead && turn.Rules.Settings.OnCall is not null)
        {
            CallObserver.Notify(this, turn.Rules, Print(key), isHit: true, TimeSpan.Zero);
        }

        if (turn.Dependent is not null && StoreSetup.HasStoredDependents)
        {
            LabelDependent(key, turn.Dependent, turn.Rules, outcome.Details?.Node);
        }

        outcome.Error?.Throw();
        if (turn.Dependent is { } dependent && outcome.Details is { ExpiresAt: not Instant.Never } details)
        {
            dependent.Notes.EndBy(details.ExpiresAt);
        }

        return Guard(outcome.Value, turn.Rules);
    }

    /// <summary>Keeps a stored result apart from those that callers hold, where the function asks for that.</summary>
    private TValue Guard(TValue value, CacheRules rules) => rules.CopiesResult ? ResultRules.Copy(value, Function) : value;

    private string Print(TKey key) => key.Pack(Function).Print(Function);
}
