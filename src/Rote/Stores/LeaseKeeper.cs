using System.Diagnostics;
using Rote.Caching;

namespace Rote.Stores;

/// <summary>The right of one flight to compute a stored key.</summary>
internal sealed class Lease(string key, Guid owner, Flight flight)
{
    internal string Key => key;

    internal Guid Owner => owner;

    internal Flight Flight => flight;

    internal long RenewedAt { get; set; } = Stopwatch.GetTimestamp();
}

/// <summary>Holds this process's leases on one store, and renews them while their results are still wanted.</summary>
/// <remarks>
/// Renewal has a thread of its own, which exists only while leases do: the long bodies that need it are also the ones
/// that can leave the thread pool with no thread to spare.
/// </remarks>
internal sealed class LeaseKeeper(StoreLink link)
{
    private static readonly TimeSpan Duration = TimeSpan.FromSeconds(6);
    private static readonly TimeSpan RenewalAge = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan Tick = TimeSpan.FromMilliseconds(250);

    private readonly Lock _lock = new();
    private readonly Dictionary<string, Lease> _held = [];
    private bool _isRenewing;

    /// <summary>Returns null while someone else is computing the key.</summary>
    internal async ValueTask<Lease?> TryTake(string key, Flight flight, bool async, CancellationToken token)
    {
        Guid owner;
        lock (_lock)
        {
            // A call that follows a removal must not wait for the body whose result was removed, so it takes that lease over.
            owner = _held.TryGetValue(key, out Lease? old) && !old.Flight.IsWanted && _held.Remove(key) ? old.Owner : Guid.NewGuid();
        }

        if (!(async ? await link.Store.TryLeaseAsync(key, owner, Duration, token).ConfigureAwait(false) : link.Store.TryLease(key, owner, Duration, token)))
        {
            return null;
        }

        lock (_lock)
        {
            if (!_isRenewing)
            {
                new Thread(RenewWhileAnyAreHeld) { IsBackground = true, Name = "Rote leases" }.UnsafeStart();
                _isRenewing = true;
            }

            return _held[key] = new Lease(key, owner, flight);
        }
    }

    /// <summary>Stops renewing a lease. Returns false if it had been given up or taken over already.</summary>
    internal bool Forget(Lease lease)
    {
        lock (_lock)
        {
            return _held.GetValueOrDefault(lease.Key) == lease && _held.Remove(lease.Key);
        }
    }

    /// <summary>Gives a lease up without waiting for the store.</summary>
    internal void Release(Lease lease)
    {
        if (Forget(lease))
        {
            _ = ReleaseInStore(lease);
        }
    }

    private async Task ReleaseInStore(Lease lease)
    {
        try
        {
            if (!link.IsDown)
            {
                await link.Store.ReleaseAsync(lease.Key, lease.Owner, default).ConfigureAwait(false);
            }
        }
        catch (Exception)
        {
            // It runs out by itself, and the next call reports the outage.
        }
    }

    private void RenewWhileAnyAreHeld()
    {
        while (true)
        {
            Thread.Sleep(Tick);
            Lease[] leases;
            lock (_lock)
            {
                leases = [.. _held.Values];
                if (leases.Length == 0)
                {
                    _isRenewing = false;
                    return;
                }
            }

            foreach (Lease lease in leases)
            {
                if (!lease.Flight.IsWanted)
                {
                    Release(lease);
                }
                else if (!link.IsDown && Stopwatch.GetElapsedTime(lease.RenewedAt) > RenewalAge)
                {
                    Renew(lease);
                }
            }
        }
    }

    private void Renew(Lease lease)
    {
        try
        {
            lease.RenewedAt = Stopwatch.GetTimestamp();
            link.Store.TryLease(lease.Key, lease.Owner, Duration, default);
        }
        catch (Exception)
        {
            // The next turn tries again. If the lease is lost meanwhile, the store refuses the write.
        }

        lock (_lock)
        {
            if (_held.GetValueOrDefault(lease.Key)?.Owner == lease.Owner)
            {
                return;
            }
        }

        // It ended while it was being renewed, which may have revived it.
        _ = ReleaseInStore(lease);
    }
}
