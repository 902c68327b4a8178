namespace Rote.Caching;

/// <summary>
/// The latest invalidations, for a body that names its tag only after that tag was invalidated.
/// Used under the <see cref="DropGraph"/>'s lock.
/// </summary>
internal sealed class InvalidationLog
{
    private const int Capacity = 8192;

    private readonly Queue<string> _order = new();
    private readonly Dictionary<string, (long First, long Last)> _stamps = [];
    private long _forgottenUpTo;

    internal void Add(string tag, long stamp)
    {
        if (_stamps.TryGetValue(tag, out (long First, long Last) known))
        {
            _stamps[tag] = (known.First, stamp);
            return;
        }

        if (_order.Count == Capacity)
        {
            _stamps.Remove(_order.Dequeue(), out known);
            _forgottenUpTo = Math.Max(_forgottenUpTo, known.Last);
        }

        _order.Enqueue(tag);
        _stamps[tag] = (stamp, stamp);
    }

    internal void ForgetUpTo(long stamp) => _forgottenUpTo = stamp;

    /// <summary>
    /// Returns the earliest stamp after <paramref name="since"/> at which the tag may have been invalidated, or 0.
    /// What the log no longer knows counts as invalidated.
    /// </summary>
    internal long FindAfter(string tag, long since)
    {
        if (_forgottenUpTo > since)
        {
            return since + 1;
        }

        return _stamps.TryGetValue(tag, out (long First, long Last) known) && known.Last > since ? Math.Max(known.First, since + 1) : 0;
    }
}
