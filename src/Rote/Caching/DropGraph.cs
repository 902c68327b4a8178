using System.Collections.Concurrent;
using System.Runtime.InteropServices;

namespace Rote.Caching;

/// <summary>Knows which results carry which tags, and which were built from which. One per realm.</summary>
/// <remarks>
/// Dropping has two steps. Under the lock, every affected node is marked, and from then on no read serves its result.
/// Then <see cref="Settle"/> takes the entries out of their tables. A table may call in while it holds its own lock; the
/// graph never calls a table while it holds this one. Only results with tags, dependencies or dependents have a node.
/// </remarks>
internal sealed class DropGraph
{
    private const int FirstPrune = 1024;

    private readonly Lock _lock = new();
    private readonly Dictionary<DropLabel, HashSet<DropNode>> _byLabel = [];
    private readonly HashSet<DropNode> _resident = [];
    private readonly InvalidationLog _log = new();
    private readonly Stack<DropNode> _work = new();
    private ConcurrentQueue<DropNode>? _unsettled;
    private int _unsettledCount;
    private int _pruneAt = FirstPrune;
    private long _stamp;

    /// <summary>Counts drops. It advances after the marking, so a computation that sees the new stamp sees every mark.</summary>
    internal long Stamp => Volatile.Read(ref _stamp);

    internal DropNode CreateNode(Registration table, int keyHash, params ReadOnlySpan<string> tags)
    {
        var node = new DropNode(table, keyHash);
        lock (_lock)
        {
            if (_resident.Count >= _pruneAt)
            {
                // Nodes of per-instance caches that have been collected.
                foreach (DropNode orphan in _resident.Where(static other => other.Table.Table is null).ToList())
                {
                    Retire(orphan);
                }

                _pruneAt = (_resident.Count * 2) + FirstPrune;
            }

            _resident.Add(node);
            foreach (string tag in tags)
            {
                AddLabel(node, new DropLabel(tag));
            }
        }

        return node;
    }

    /// <summary>Tags a result whose computation began at the stamp <paramref name="since"/>.</summary>
    internal void AddTag(DropNode node, string tag, long since)
    {
        lock (_lock)
        {
            if (_log.FindAfter(tag, since) is not 0 and long stamp)
            {
                Mark(node, stamp);
            }
            else if (!node.IsRetired)
            {
                AddLabel(node, new DropLabel(tag));
            }
        }

        Settle();
    }

    /// <summary>Records that <paramref name="node"/> is being built from <paramref name="used"/>, which must not be retired yet.</summary>
    internal void AddUse(DropNode node, DropNode used)
    {
        lock (_lock)
        {
            if (used.IsDropped)
            {
                Mark(node, used.DroppedAt);
            }
            else if (node is { IsDropped: false, IsRetired: false } && (used.Dependents ??= []).Add(node))
            {
                (node.Uses ??= []).Add(used);
            }
        }
    }

    /// <summary>Makes a node that its table does not hold droppable through <see cref="DropAbsent"/>.</summary>
    internal void LabelAsAbsent(DropNode node)
    {
        lock (_lock)
        {
            AddLabel(node, new DropLabel(node.Table));
            AddLabel(node, new DropLabel(node.Table, node.KeyHash));
        }
    }

    /// <summary>Notes that a result left its table without being wrong. What was built from it can still be dropped through it.</summary>
    internal void Retire(DropNode node)
    {
        lock (_lock)
        {
            node.IsRetired = true;
            _resident.Remove(node);
            if (node.Dependents is { Count: > 0 })
            {
                LabelAsAbsent(node);
            }
            else
            {
                Unlink(node);
            }
        }
    }

    internal void Invalidate(string tag)
    {
        lock (_lock)
        {
            _log.Add(tag, _stamp + 1);
            DropLabelled(new DropLabel(tag));
        }

        Settle();
    }

    /// <summary>Invalidates every tag, for when it is not known which ones were.</summary>
    internal void InvalidateEveryTag()
    {
        lock (_lock)
        {
            _log.ForgetUpTo(_stamp + 1);
            foreach (DropNode node in _byLabel.Where(static pair => pair.Key.Scope is string).SelectMany(static pair => pair.Value).ToList())
            {
                Mark(node, _stamp + 1);
            }

            Volatile.Write(ref _stamp, _stamp + 1);
        }

        Settle();
    }

    /// <summary>Drops a result and all that was built from it. The caller settles.</summary>
    internal void Drop(DropNode node)
    {
        lock (_lock)
        {
            Mark(node, _stamp + 1);
            Volatile.Write(ref _stamp, _stamp + 1);
        }
    }

    /// <summary>
    /// Drops what was built from results that a table no longer holds: all of them, or those of one key.
    /// Keys are told apart by hash alone here, since a collision only costs a miss. The caller settles.
    /// </summary>
    internal void DropAbsent(Registration table, int? keyHash)
    {
        lock (_lock)
        {
            DropLabelled(new DropLabel(table, keyHash));
        }
    }

    /// <summary>Returns a result's tags with those of all that it was built from.</summary>
    internal HashSet<string> CollectTags(DropNode node)
    {
        HashSet<string> tags = [];
        HashSet<DropNode> uses = [];
        lock (_lock)
        {
            _work.Push(node);
            while (_work.TryPop(out DropNode? next))
            {
                tags.UnionWith(next.Labels?.Select(static label => label.Scope).OfType<string>() ?? []);
                foreach (DropNode used in next.Uses?.Where(uses.Add) ?? [])
                {
                    _work.Push(used);
                }
            }
        }

        return tags;
    }

    /// <summary>Takes dropped results out of their tables. Must be called with no lock held.</summary>
    internal void Settle()
    {
        while (Volatile.Read(ref _unsettledCount) > 0 && _unsettled!.TryDequeue(out DropNode? node))
        {
            Interlocked.Decrement(ref _unsettledCount);
            node.Table.Table?.RemoveDropped(node);
        }
    }

    private void AddLabel(DropNode node, DropLabel label)
    {
        if (!node.IsDropped && (CollectionsMarshal.GetValueRefOrAddDefault(_byLabel, label, out _) ??= []).Add(node))
        {
            (node.Labels ??= []).Add(label);
        }
    }

    private void DropLabelled(DropLabel label)
    {
        if (_byLabel.Remove(label, out HashSet<DropNode>? nodes))
        {
            foreach (DropNode node in nodes)
            {
                Mark(node, _stamp + 1);
            }
        }

        Volatile.Write(ref _stamp, _stamp + 1);
    }

    private void Mark(DropNode first, long stamp)
    {
        if (first.IsDropped && first.DroppedAt <= stamp)
        {
            return;
        }

        first.DroppedAt = stamp;
        List<DropNode> marked = [first];
        for (int i = 0; i < marked.Count; i++)
        {
            foreach (DropNode dependent in marked[i].Dependents?.Where(static other => !other.IsDropped) ?? [])
            {
                dependent.DroppedAt = stamp;
                marked.Add(dependent);
            }
        }

        foreach (DropNode node in marked)
        {
            Unlink(node);
            if (_resident.Remove(node))
            {
                (_unsettled ??= new()).Enqueue(node);
                Interlocked.Increment(ref _unsettledCount);
            }
        }
    }

    /// <summary>Takes a node out of the graph, and with it the retired nodes that only it was holding.</summary>
    private void Unlink(DropNode first)
    {
        _work.Push(first);
        while (_work.TryPop(out DropNode? node))
        {
            foreach (DropLabel label in CollectionsMarshal.AsSpan(node.Labels))
            {
                if (_byLabel.TryGetValue(label, out HashSet<DropNode>? nodes) && nodes.Remove(node) && nodes.Count == 0)
                {
                    _byLabel.Remove(label);
                }
            }

            foreach (DropNode used in CollectionsMarshal.AsSpan(node.Uses))
            {
                if (used.Dependents!.Remove(node) && used is { IsRetired: true, Dependents.Count: 0 })
                {
                    _work.Push(used);
                }
            }

            (node.Labels, node.Uses) = (null, null);
        }
    }
}
