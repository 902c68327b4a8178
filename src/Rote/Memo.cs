namespace Rote;

/// <summary>Process-wide operations on caches, and memoization without the attribute.</summary>
public static partial class Memo
{
    /// <summary>The <c>MaxSize</c> of a cache that never evicts.</summary>
    public const long Unbounded = long.MaxValue;
}
