using System.Diagnostics;

namespace Rote.Diagnostics;

/// <summary>Shows a handle in the debugger as its counters and its entries.</summary>
internal sealed class CacheDebugView(MemoCache cache)
{
    public string Name => cache.Name;

    public MemoStats Stats => cache.Stats;

    [DebuggerBrowsable(DebuggerBrowsableState.RootHidden)]
    public Entry[] Entries => [.. cache.Entries.Select(static entry => new Entry(entry.Key, entry.Value))];

    [DebuggerDisplay("{Result}", Name = "{Call,nq}")]
    internal sealed record Entry(string Call, object? Result);
}
