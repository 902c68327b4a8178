using System.Runtime.CompilerServices;
using Rote.Caching;
using Rote.Stores;

namespace Rote.CompilerServices;

// Flights of functions that persist. Such a flight looks in the store before its body runs, and writes to the store
// before it lands, so that a result is stored by the time any caller has it.
public sealed partial class MemoTable<TKey, TValue>
{
    [MethodImpl(MethodImplOptions.NoInlining)]
    private TValue RunStored<TArgs>(Flight<TKey, TValue> flight, in Request<TKey, TArgs, TValue> request)
    {
        using StoredFlight<TValue> stored = BeginStored(flight, request);
        if (stored.Find(async: false).Completed() is { } found)
        {
            return found.Value;
        }

        TValue value = Settle(flight, request.Args, StartBody(flight, request));
        stored.Save(value, async: false).Completed();
        return value;
    }

    private async ValueTask<TValue> RunStoredAsync<TArgs>(Flight<TKey, TValue> flight, Request<TKey, TArgs, ValueTask<TValue>> request)
    {
        using StoredFlight<TValue> stored = BeginStored(flight, request);
        if (await stored.Find(async: true).ConfigureAwait(false) is { } found)
        {
            return found.Value;
        }

        TValue value = Settle(flight, request.Args, await StartBody(flight, request).ConfigureAwait(false));
        await stored.Save(value, async: true).ConfigureAwait(false);
        return value;
    }

    private StoredFlight<TValue> BeginStored<TArgs, TReturn>(Flight<TKey, TValue> flight, in Request<TKey, TArgs, TReturn> request)
    {
        ResultCodec<TValue> codec = request.Args is IErasedCall erased ? (ResultCodec<TValue>)(object)erased.Codec : ResultCodec<TValue, TValue>.Instance;
        StoreSlot<TValue> slot = SlotOf(request.Key, flight.Rules, codec, request.Tags?.Invoke(request.Args) ?? []);
        return new(flight, Realm, slot, keepStale: stale => KeepStale(flight, stale, slot.KnownTags));
    }

    /// <summary>Puts an expired result from the store where a body that fails or times out will find it.</summary>
    private void KeepStale(Flight<TKey, TValue> flight, StoredResult<TValue> stale, string[] knownTags)
    {
        CacheRules rules = flight.Rules;
        long now = rules.Now;
        var details = new EntryDetails(rules, flight.Hash, now + stale.ExpiresIn, now + stale.ExpiresIn) { Size = stale.Envelope.Size };
        if (flight.Replaces || now >= details.DiscardAt)
        {
            return;
        }

        DropNode node = details.Node = Realm.Drops.CreateNode(Registration!, flight.Hash);
        foreach (string tag in knownTags.Concat(stale.Tags))
        {
            Realm.Drops.AddTag(node, tag, stale.HeardAt);
        }

        using (Enter())
        {
            flight.Replaces = flight.IsAttached && !node.IsDropped && details.Size <= LockedRules.MaxSize && _entries.Find(flight.Key, flight.Hash) < 0;
            if (flight.Replaces)
            {
                Store(flight.Key, flight.Hash, stale.Value, details, now, heldSlots: null);
            }
            else
            {
                Realm.Drops.Retire(node);
            }
        }

        ScheduleSweep(rules);
    }

    /// <summary>Where a call's own flight found its result in the store, makes the turn that of a hit, with any refresh that is due.</summary>
    private bool TurnIntoStoreHit(TKey key, in Outcome<TValue> outcome, ref Turn<TKey, TValue> turn)
    {
        if (turn is not { Role: Role.Lead, Flight: { UsesStore: true, HasStartedBody: false } flight } || outcome.Error is not null)
        {
            return false;
        }

        Counters.CountHit();
        Counters.CountStoreHit();
        (turn.Role, turn.Hit, turn.Flight) = (Role.Hit, outcome, null);
        if (turn.Rules.RefreshAfter != Instant.Never && outcome.Details is { } details && details.IsDueForRefresh(turn.Rules.Now))
        {
            using (Enter(ref key, flight.Hash))
            {
                if (_entries.Find(key, flight.Hash) >= 0 && FindRunning(key, flight.Hash) is null)
                {
                    turn.Flight = CreateFlight(key, flight.Hash, turn.Rules, parent: null, Purpose.Refresh);
                    Attach(turn.Flight, replaces: true);
                }
            }
        }

        return true;
    }

    /// <summary>Gives a body that used this call the labels by which a stored result built from it can be dropped.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private void LabelDependent(TKey key, Flight dependent, CacheRules rules, DropNode? used)
    {
        CallName call = NameOf(key, rules);
        foreach (string label in (ReadOnlySpan<string>)[call.Label, NamesUnder(rules).CacheLabel])
        {
            dependent.AddTag(label);

            // Or else a node that heard of a removal would rebuild the stored result from its own old copy of this one.
            if (used is not null && !Function.Traits.HasFlag(MemoTraits.PerInstance))
            {
                Realm.Drops.AddTag(used, label, Realm.Drops.Stamp);
            }
        }

        if (rules.RefreshAfter != Instant.Never)
        {
            dependent.AddTag(call.DependentsLabel);
        }
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void DropStoredDependents(Flight<TKey, TValue> refresh) =>
        _ = Realm.Store.Invalidate(NameOf(refresh.Key, refresh.Rules).DependentsLabel, this, async: true).AsTask();
}
