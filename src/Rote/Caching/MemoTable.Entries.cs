using System.Diagnostics.CodeAnalysis;
using Rote.Caching;

namespace Rote.CompilerServices;

// Stores, reads and drops entries in memory.
public sealed partial class MemoTable<TKey, TValue>
{
    private long _sweepAt = Instant.Never;
    private bool _hasDependents;

    /// <summary>Returns the place of a key. <paramref name="tags"/> go on a result that is set there.</summary>
    public MemoEntry<TValue> For(TKey key, string[]? tags = null) => new(new EntryAccess<TKey, TValue, TValue>(this, key, tags));

    internal bool TryPeek(TKey key, [MaybeNullWhen(false)] out TValue value)
    {
        CacheRules rules = Rules;
        int hash = key.Hash;
        long now = _entries.IsTimed ? rules.Now : 0;
        using (Enter(ref key, hash))
        {
            int index = _entries.Find(key, hash);
            if (index < 0 || !IsLive(index, now))
            {
                value = default;
                return false;
            }

            value = _entries.Slots[index].Value;
        }

        value = Guard(value, rules);
        return true;
    }

    internal void SetInMemory(TKey key, TValue value, string[]? tags)
    {
        CacheRules rules = Rules;
        int hash = key.Hash;
        value = Guard(value, rules);
        long now = 0;
        EntryDetails? details = rules.NeedsDetails || tags is { Length: > 0 } ? CreateDetails(rules, hash, value, notes: null, out now) : null;
        using (Enter(ref key, hash))
        {
            DropKey(key, hash, now);
            if (CanStore(rules, details, now))
            {
                if (tags is { Length: > 0 })
                {
                    details!.Node = Realm.Drops.CreateNode(Registration!, hash, tags);
                }

                Store(key, hash, value, details, now, heldSlots: null);
            }
        }

        ScheduleSweep(rules);
    }

    internal bool RemoveFromMemory(TKey key)
    {
        CacheRules rules = Rules;
        int hash = key.Hash;
        long now = _entries.IsTimed ? rules.Now : 0;
        using (Enter(ref key, hash))
        {
            return DropKey(key, hash, now);
        }
    }

    internal override void ClearMemory()
    {
        using (Enter())
        {
            DropAll();
        }
    }

    internal override MemoStats ReadStats()
    {
        CacheRules rules = Rules;
        long now = _entries.IsTimed ? rules.Now : 0;
        using (Enter())
        {
            _entries.RemoveExpired(now);
            return Counters.Read() with { Count = _entries.Slots.Count, MaxSize = rules.MaxSize };
        }
    }

    internal override IEnumerable<KeyValuePair<string, object?>> ListEntries()
    {
        CacheRules rules = Rules;
        long now = _entries.IsTimed ? rules.Now : 0;
        List<Slot<TKey, TValue>> slots;
        using (Enter())
        {
            slots = [.. _entries.ListLive().Where(index => IsLive(index, now)).Select(index => _entries.Slots[index])];
        }

        return slots.Select(slot => KeyValuePair.Create(Print(slot.Key), (object?)Guard(slot.Value, rules)));
    }

    internal override void Sweep()
    {
        CacheRules rules = Rules;
        long now = rules.Now;
        using (Enter())
        {
            _sweepAt = Instant.Never;
            _entries.RemoveExpired(now);
            _entries.Shrink();
        }

        ScheduleSweep(rules);
    }

    internal override void RemoveDropped(DropNode node)
    {
        // The caller is settling already, so this leaves the lock without settling again.
        Lock();
        try
        {
            _entries.Remove(node);
        }
        finally
        {
            Unlock();
        }
    }

    /// <summary>Gives up the table's one result, if that is all there is to know about the table.</summary>
    internal bool TryReadSoleResult([MaybeNullWhen(false)] out TValue value)
    {
        using (Enter())
        {
            bool isSole = _entries.Slots.Count == 1 && _entries.Slots[0] is { IsLive: true, Details: null };
            value = isSole ? _entries.Slots[0].Value : default;
            return isSole;
        }
    }

    private protected override void Adopt(CacheRules rules, CacheRules? older)
    {
        if (older is not null && !rules.KeepsEntriesOf(older, _entries.IsTimed))
        {
            DropAll();
            _sweepAt = Instant.Never;
        }

        _entries.SetBound(rules.MaxSize);
    }

    private bool IsLive(int index, long now) => _entries.Slots[index].Details?.IsLive(now) != false;

    private EntryDetails? CreateDetails(CacheRules rules, int hash, TValue value, BodyNotes? notes, out long now)
    {
        long lifetime = notes?.ExpireAfter is { } stated ? Instant.Duration(stated) : rules.ExpireAfter;
        long endsBy = notes?.EndsBy ?? Instant.Never;
        bool isTimed = rules.IsTimed || lifetime != Instant.Never || endsBy != Instant.Never;
        now = isTimed ? rules.Now : 0;
        if (!isTimed && !rules.NeedsDetails && notes is { Size: 1, StoredBy: null })
        {
            return null;
        }

        long refreshIn = rules.RefreshAfter == Instant.Never ? Instant.Never : rules.RefreshAfter - (notes?.Age ?? 0);
        long deadline = lifetime <= 0 ? Instant.Past : Math.Min(endsBy, Instant.After(now, lifetime));
        return new EntryDetails(rules, hash, deadline, Math.Min(deadline, Instant.After(now, rules.ExpireAfterIdle)), Instant.After(now, refreshIn))
        {
            Size = notes?.Size ?? 1,
            StoredBy = notes?.StoredBy,
            Task = Function.Traits.HasFlag(MemoTraits.Async) ? Task.FromResult(value) : null,
        };
    }

    private bool CanStore(CacheRules rules, EntryDetails? details, long now) =>
        (details is null ? LockedRules.MaxSize > 0 : details.Size <= LockedRules.MaxSize && details.IsLive(now))
        && (rules == LockedRules || LockedRules.KeepsEntriesOf(rules, areTimed: details is { IsTimed: true }));

    private void Store(in TKey key, int hash, in TValue value, EntryDetails? details, long now, List<int>? heldSlots)
    {
        if (details is { IsTimed: true })
        {
            _entries.RemoveExpired(now);
        }

        _entries.Add(key, hash, value, details, heldSlots);
    }

    private bool DropKey(in TKey key, int hash, long now)
    {
        if (_flights.Find(key, hash) is { } flight)
        {
            Abandon(flight);
        }

        int index = _entries.Find(key, hash);
        bool wasLive = index >= 0 && IsLive(index, now);
        if (index >= 0)
        {
            _entries.Remove(index, isWrong: true);
        }

        if (_hasDependents)
        {
            Realm.Drops.DropAbsent(Registration!, hash);
        }

        return wasLive;
    }

    private void DropAll()
    {
        _flights.ToList().ForEach(Abandon);
        _entries.Clear();
        if (_hasDependents)
        {
            Realm.Drops.DropAbsent(Registration!, keyHash: null);
        }
    }

    private void ScheduleSweep(CacheRules rules)
    {
        long due;
        using (Enter())
        {
            due = _entries.NextDiscard;
            if (due >= _sweepAt)
            {
                return;
            }

            _sweepAt = due;
        }

        Realm.Sweeper.Schedule(Registration!, rules.Clock, due);
    }
}
