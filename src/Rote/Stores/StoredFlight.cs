using System.Diagnostics;
using Rote.Caching;

namespace Rote.Stores;

/// <summary>A flight's dealings with the store: finds its result there, or else earns the right to compute it, and saves it.</summary>
/// <remarks>
/// The flight gets its tags only once it is known whether the body will run. Until then it hears of invalidations that
/// happened before it, and they are no reason to forget a result that is yet to be computed.
/// </remarks>
internal sealed class StoredFlight<TValue>(Flight flight, Realm realm, StoreSlot<TValue> slot, Action<StoredResult<TValue>> keepStale) : IDisposable
{
    // Deep in a recursion the outer calls' leases keep other nodes away, and renewing one for each level would swamp the store.
    private const int DeepestLease = 32;

    private static readonly TimeSpan LongestPoll = TimeSpan.FromMilliseconds(250);

    /// <summary>How long a call waits for a lease while it may hold another. Nodes cannot see a cycle of such waits.</summary>
    private static readonly TimeSpan LongestNestedWait = TimeSpan.FromSeconds(8);

    private Lease? _lease;
    private long? _stamp;

    /// <summary>Returns the stored result, having given the flight its tags and times; or null, and then the body is to run.</summary>
    internal async ValueTask<StoredResult<TValue>?> Find(bool async)
    {
        CancellationToken token = flight.Cancellation?.Token ?? default;
        StoredResult<TValue>? found = await Look(async, token).ConfigureAwait(false) ?? await AwaitTurn(async, token).ConfigureAwait(false);
        if (found is null)
        {
            _stamp = await slot.GetStamp(async, token).ConfigureAwait(false);
            token.ThrowIfCancellationRequested();
        }

        flight.StartStamp = found?.HeardAt ?? realm.Drops.Stamp;
        foreach (string tag in (ReadOnlySpan<string>)[.. slot.KnownTags, .. found?.Tags ?? []])
        {
            flight.AddTag(tag);
        }

        if (found is not null)
        {
            BodyNotes notes = flight.Notes;
            notes.ExpireAfter = found.Remaining == Instant.Never ? Timeout.InfiniteTimeSpan : TimeSpan.FromTicks(found.Remaining);
            (notes.Age, notes.Size) = (found.Age, found.Envelope.Size);
        }

        return found;
    }

    /// <summary>Writes what the body returned, unless it is known to be out of date or is not to be kept.</summary>
    internal async ValueTask Save(TValue value, bool async)
    {
        if (_stamp is not { } stamp || !flight.IsWanted || Lifetime() is not (> 0 and var lifetime))
        {
            return;
        }

        // Dropping a node unlinks it, so what was collected is complete only if the result is still wanted afterwards.
        HashSet<string> tags = realm.Drops.CollectTags(flight.Node!);
        if (slot.Seal(value, tags, lifetime, flight.NotesIfAny) is not { } envelope || !flight.IsWanted)
        {
            return;
        }

        bool? isStored = await slot.Write(envelope, stamp, _lease?.Owner, async).ConfigureAwait(false);
        if (isStored is not null && _lease is not null)
        {
            slot.Link.Leases.Forget(_lease);
        }

        // A refusal need not mean an invalidation. Catching up with the store drops the result if it does.
        if (isStored == false && (!realm.Store.IsNotified || await slot.GetStamp(async, default).ConfigureAwait(false) is null))
        {
            realm.Drops.Drop(flight.Node!);
            realm.Drops.Settle();
        }
    }

    public void Dispose()
    {
        if (_lease is not null)
        {
            slot.Link.Leases.Release(_lease);
        }
    }

    private async ValueTask<StoredResult<TValue>?> Look(bool async, CancellationToken token)
    {
        long idle = flight.Rules.ExpireAfterIdle;
        long? stamp = idle == Instant.Never ? null : await slot.GetStamp(async, token).ConfigureAwait(false);
        StoredResult<TValue>? found = await slot.Read(async, token).ConfigureAwait(false);
        if (found is { ExpiresIn: <= 0 })
        {
            keepStale(found);
        }

        if (found is not { ExpiresIn: > 0 } || (found.IsDueForRefresh && flight.Purpose == Purpose.Refresh))
        {
            return null;
        }

        // Reading is a use, which other nodes must hear of. A crowd of readers need not all say so.
        if (stamp is not null && found.IdleFor > Math.Min(TimeSpan.TicksPerSecond, idle / 16))
        {
            await slot.Write(found.Envelope with { LastUsedAge = found.Age }, stamp.Value, leaseOwner: null, async).ConfigureAwait(false);
        }

        return found;
    }

    /// <summary>Waits until this flight holds the lease or cannot have it. Returns the result if another node stores it meanwhile.</summary>
    private async ValueTask<StoredResult<TValue>?> AwaitTurn(bool async, CancellationToken token)
    {
        long start = Stopwatch.GetTimestamp();
        while (!slot.Link.IsDown && flight.Depth <= DeepestLease)
        {
            try
            {
                _lease = await slot.Link.Leases.TryTake(slot.Key, flight, async, token).ConfigureAwait(false);
            }
            catch (Exception error) when (!token.IsCancellationRequested)
            {
                slot.Fail(error, isWriting: true);
                break;
            }

            TimeSpan waited = Stopwatch.GetElapsedTime(start);
            if (_lease is null)
            {
                // A share of the time already spent, so that waiting adds little to a body of any length.
                await Blocking.Delay(TimeSpan.FromMilliseconds(Math.Clamp(waited.TotalMilliseconds / 4, 2, LongestPoll.TotalMilliseconds)), async, token)
                    .ConfigureAwait(false);
            }

            // The last holder may have finished just before the lease was taken.
            StoredResult<TValue>? found = await Look(async, token).ConfigureAwait(false);
            if (found is not null || _lease is not null || (waited > LongestNestedWait && IsWithinStoredFlight()))
            {
                return found;
            }
        }

        return null;
    }

    private bool IsWithinStoredFlight()
    {
        Flight? outer = flight.Parent;
        while (outer is { Rules.Persists: false })
        {
            outer = outer.Parent;
        }

        return outer is not null;
    }

    private long Lifetime()
    {
        BodyNotes? notes = flight.NotesIfAny;
        long lifetime = notes?.ExpireAfter is { } stated ? Instant.Duration(stated) : flight.Rules.ExpireAfter;
        return (notes?.EndsBy ?? Instant.Never) switch
        {
            Instant.Never => lifetime,
            Instant.Past => 0,
            long end => Math.Min(lifetime, end - flight.Rules.Now),
        };
    }
}
