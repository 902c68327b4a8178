using Rote.CompilerServices;

namespace Rote.Caching;

/// <summary>A table's attached flights by key. They are chained through themselves, so adding one allocates nothing. Used under the table's lock.</summary>
internal struct FlightSet<TKey, TValue>
    where TKey : struct, IKey<TKey>
{
    private const int MostIdleBuckets = 64;

    private Bucket[]? _buckets;

    internal int Count { get; private set; }

    internal readonly Flight<TKey, TValue>? First(int hash) => _buckets is null ? null : BucketOf(hash);

    internal readonly Flight<TKey, TValue>? Find(in TKey key, int hash)
    {
        Flight<TKey, TValue>? flight = First(hash);
        while (flight is not null && !(flight.Hash == hash && KeyIdentity.AreSame(key, flight.Key)))
        {
            flight = flight.NextInBucket;
        }

        return flight;
    }

    internal void Attach(Flight<TKey, TValue> flight)
    {
        if (_buckets is null || Count == _buckets.Length)
        {
            List<Flight<TKey, TValue>>? flights = Count == 0 ? null : ToList();
            _buckets = new Bucket[Math.Max(2, Count * 4)];
            for (int i = 0; i < Count; i++)
            {
                Link(flights![i]);
            }
        }

        Link(flight);
        flight.IsAttached = true;
        Count++;
    }

    internal void Detach(Flight<TKey, TValue> flight)
    {
        ref Flight<TKey, TValue>? first = ref BucketOf(flight.Hash);
        if (first == flight)
        {
            first = flight.NextInBucket;
        }
        else
        {
            Flight<TKey, TValue> before = first!;
            while (before.NextInBucket != flight)
            {
                before = before.NextInBucket!;
            }

            before.NextInBucket = flight.NextInBucket;
        }

        flight.NextInBucket = null;
        flight.IsAttached = false;
        if (--Count == 0 && _buckets!.Length > MostIdleBuckets)
        {
            _buckets = null;
        }
    }

    internal readonly List<Flight<TKey, TValue>> ToList()
    {
        var flights = new List<Flight<TKey, TValue>>(Count);
        foreach (Bucket bucket in _buckets ?? [])
        {
            for (Flight<TKey, TValue>? flight = bucket.First; flight is not null; flight = flight.NextInBucket)
            {
                flights.Add(flight);
            }
        }

        return flights;
    }

    private readonly ref Flight<TKey, TValue>? BucketOf(int hash) => ref _buckets![hash & (_buckets.Length - 1)].First;

    private readonly void Link(Flight<TKey, TValue> flight)
    {
        ref Flight<TKey, TValue>? first = ref BucketOf(flight.Hash);
        flight.NextInBucket = first;
        first = flight;
    }

    // A struct, so that storing into the array needs no covariance check.
    private struct Bucket
    {
        public Flight<TKey, TValue>? First;
    }
}
