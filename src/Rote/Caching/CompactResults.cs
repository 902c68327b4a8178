using Rote.CompilerServices;

namespace Rote.Caching;

/// <summary>
/// Stands in reports and listings for all instances that keep one member's result without a table
/// (see <see cref="CompactLink{T}"/>). It cannot reach them, so it drops their results by starting a new epoch.
/// </summary>
internal sealed class CompactResults : MemoTable
{
    private int _epoch;

    private CompactResults(MemoFunction function, MemoCache handle, Realm realm)
        : base(function, handle, realm)
    {
    }

    internal int Epoch => Volatile.Read(ref _epoch);

    internal bool StandsForAny => Counters.Read().Misses > 0;

    internal static CompactResults Create(MemoFunction function)
    {
        var handle = new GeneratedCache();
        return handle.Adopt(new CompactResults(function, handle, Realm.Process));
    }

    internal override MemoTable CreateTwin(Realm realm) => new CompactResults(Function, Handle, realm);

    internal override MemoStats ReadStats() => Counters.Read();

    internal override IEnumerable<KeyValuePair<string, object?>> ListEntries() => [];

    internal override void ClearMemory() => Interlocked.Increment(ref _epoch);

    private protected override void Adopt(CacheRules rules, CacheRules? older)
    {
        if (older is not null && (rules.MaxSize == 0 || !rules.KeepsEntriesOf(older, areTimed: false)))
        {
            ClearMemory();
        }
    }
}
