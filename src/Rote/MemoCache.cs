using System.Diagnostics;
using Rote.CompilerServices;
using Rote.Diagnostics;
using Rote.Stores;

namespace Rote;

/// <summary>The handle of a cache: inspects and empties it. Inside <see cref="Memo.Isolate"/> it shows that scope's entries.</summary>
[DebuggerDisplay("{ToString(),nq}")]
[DebuggerTypeProxy(typeof(CacheDebugView))]
public abstract class MemoCache
{
    // One table per overload.
    private MemoTable[] _tables = [];

    private protected MemoCache()
    {
    }

    /// <summary>The name in reports, metrics and configuration.</summary>
    public string Name => _tables[0].Function.Name;

    /// <summary>The counters, summed over the member's overloads.</summary>
    public MemoStats Stats => Tables.Aggregate(default(MemoStats), static (sum, table) => sum.Plus(table.ReadStats()));

    /// <summary>A snapshot of the results in memory, by printed call: <c>"Fib(n: 10)"</c> to 55.</summary>
    public IReadOnlyList<KeyValuePair<string, object?>> Entries => [.. Tables.SelectMany(static table => table.ListEntries())];

    internal MemoTable FirstTable => _tables[0];

    private IEnumerable<MemoTable> Tables => _tables.Select(static table => table.InCurrentRealm());

    /// <summary>Drops every entry, in the store too. Computations that are running will not be stored.</summary>
    public void Clear()
    {
        foreach (MemoTable table in Tables)
        {
            table.Clear(async: false).Completed();
        }
    }

    /// <inheritdoc cref="Clear"/>
    public async ValueTask ClearAsync(CancellationToken ct = default)
    {
        ct.ThrowIfCancellationRequested();
        await Task.WhenAll(Tables.Select(static table => table.Clear(async: true).AsTask())).WaitAsync(ct).ConfigureAwait(false);
    }

    /// <summary>Prints the name and the counters.</summary>
    public override string ToString() => $"{Name}: {Stats}";

    internal TTable Adopt<TTable>(TTable table)
        where TTable : MemoTable
    {
        _tables = [.. _tables, table];
        return table;
    }
}
