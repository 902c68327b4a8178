namespace Rote.Caching;

/// <summary>A name under which nodes can be dropped together: a tag, all of a table, or one key's hash in a table.</summary>
internal readonly record struct DropLabel(object Scope, int? KeyHash = null);

/// <summary>
/// A result's place in the <see cref="DropGraph"/>, from the start of its computation. It refers to neither the result nor
/// its key, and to its table weakly. All state but <see cref="DroppedAt"/> is read and written under the graph's lock.
/// </summary>
internal sealed class DropNode(Registration table, int keyHash)
{
    private long _droppedAt;

    internal Registration Table => table;

    internal int KeyHash => keyHash;

    /// <summary>The graph's stamp of the invalidation that covered the result, or 0.</summary>
    internal long DroppedAt
    {
        get => Volatile.Read(ref _droppedAt);
        set => Volatile.Write(ref _droppedAt, value);
    }

    internal bool IsDropped => DroppedAt != 0;

    /// <summary>Whether the result has left its table. The node then stays only while others depend on it.</summary>
    internal bool IsRetired { get; set; }

    internal List<DropLabel>? Labels { get; set; }

    internal List<DropNode>? Uses { get; set; }

    internal HashSet<DropNode>? Dependents { get; set; }
}
