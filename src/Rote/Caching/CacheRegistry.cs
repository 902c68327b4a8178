using Rote.CompilerServices;

namespace Rote.Caching;

/// <summary>What other parts know of a table without keeping it alive.</summary>
internal sealed class Registration(MemoTable table)
{
    private readonly WeakReference<MemoTable> _table = new(table);

    internal string Name { get; } = table.Function.Name;

    internal Counters Counters { get; } = table.Counters;

    internal MemoTable? Table => _table.TryGetTarget(out MemoTable? target) ? target : null;

    /// <summary>The position in the registry's list.</summary>
    internal int Index { get; set; }
}

/// <summary>The tables of a realm that are in use, and the summed counters of those that have been collected.</summary>
internal sealed class CacheRegistry
{
    private const int FirstSweep = 64;

    // Names may be made up at run time, and must not pile up for ever.
    private const int MostRememberedNames = 10_000;

    private readonly Lock _lock = new();
    private readonly List<Registration> _live = [];
    private readonly Dictionary<string, MemoStats> _collected = [];
    private int _sweepAt = FirstSweep;

    internal void Add(Registration registration)
    {
        lock (_lock)
        {
            if (_live.Count >= _sweepAt)
            {
                Sweep();
            }

            registration.Index = _live.Count;
            _live.Add(registration);
        }
    }

    /// <summary>Forgets a table whose counters have moved elsewhere.</summary>
    internal void Remove(Registration registration)
    {
        lock (_lock)
        {
            RemoveAt(registration.Index);
        }
    }

    internal void Remember(string name, MemoStats stats)
    {
        lock (_lock)
        {
            if (_collected.TryGetValue(name, out MemoStats sum) || _collected.Count < MostRememberedNames)
            {
                _collected[name] = sum.Plus(stats with { Count = 0, MaxSize = 0 });
            }
        }
    }

    internal List<MemoTable> ListTables()
    {
        lock (_lock)
        {
            return Sweep();
        }
    }

    internal Dictionary<string, MemoStats> TotalsByName()
    {
        List<MemoTable> tables;
        Dictionary<string, MemoStats> totals;
        lock (_lock)
        {
            tables = Sweep();
            totals = new(_collected);
        }

        foreach (MemoTable table in tables)
        {
            totals[table.Function.Name] = totals.GetValueOrDefault(table.Function.Name).Plus(table.ReadStats());
        }

        return totals;
    }

    /// <summary>Drops the registrations of collected tables, and returns the other tables.</summary>
    private List<MemoTable> Sweep()
    {
        List<MemoTable> tables = [];
        for (int i = 0; i < _live.Count;)
        {
            if (_live[i].Table is { } table)
            {
                tables.Add(table);
                i++;
            }
            else
            {
                Remember(_live[i].Name, _live[i].Counters.Read());
                RemoveAt(i);
            }
        }

        _sweepAt = (_live.Count * 2) + FirstSweep;
        return tables;
    }

    private void RemoveAt(int index)
    {
        _live[index] = _live[^1];
        _live[index].Index = index;
        _live.RemoveAt(_live.Count - 1);
    }
}
