namespace Rote;

/// <summary>Makes calls that mean the same thing share one result.</summary>
/// <remarks>
/// Goes on a method, a get-only property or indexer, a static local function or a constructor, in a
/// <see langword="partial"/> type. Durations read like <c>"500ms"</c>, <c>"1h30m"</c>, <c>"5 minutes"</c> or <c>"00:05:00"</c>.
/// </remarks>
[AttributeUsage(AttributeTargets.Method | AttributeTargets.Property | AttributeTargets.Constructor, Inherited = false)]
public sealed class MemoizeAttribute : Attribute
{
    /// <summary>The name in reports, metrics and configuration. By default <c>Namespace.Type.Member</c>.</summary>
    public string? Name { get; set; }

    /// <summary>
    /// The bound on entries, or on total size where bodies set sizes. <see cref="Memo.Unbounded"/> lifts it and 0 turns
    /// caching off. A stated bound is hard; the default one yields until the outermost recursive call returns.
    /// </summary>
    public long MaxSize { get; set; } = MemoOptions.DefaultMaxSize;

    /// <summary>A template such as <c>"{user.Id}:{page}"</c> that selects the parts of the key.</summary>
    public string? Key { get; set; }

    /// <summary>The name of a method that takes any of the parameters, by name, and returns the key.</summary>
    public string? KeyFrom { get; set; }

    /// <summary>Whether all instances of the type share one cache. Otherwise each has its own.</summary>
    public bool Shared { get; set; }

    /// <summary>Whether each caller gets a deep copy of the result.</summary>
    public bool CopyResult { get; set; }

    /// <summary>The lifetime of a result since it was stored.</summary>
    public string? ExpireAfter { get; set; }

    /// <summary>The lifetime of a result since its last use.</summary>
    public string? ExpireAfterIdle { get; set; }

    /// <summary>The age past which a call returns the stored result and starts one background recomputation.</summary>
    public string? RefreshAfter { get; set; }

    /// <summary>How long after expiry a body that throws or times out yields the old result.</summary>
    public string? StaleOnError { get; set; }

    /// <summary>How long an async body may run before its token is cancelled and its callers get a <see cref="TimeoutException"/>.</summary>
    public string? Timeout { get; set; }

    /// <summary>Templates such as <c>"user:{id}"</c>, for <c>Memo.Invalidate</c>.</summary>
    public string[]? Tags { get; set; }

    /// <summary>Whether an entry is dropped when a memoized result that its body used is removed, replaced, invalidated or expired.</summary>
    public bool TrackDependencies { get; set; }

    /// <summary>Whether results also go to the configured store. For static and <see cref="Shared"/> members.</summary>
    public bool Persist { get; set; }

    /// <summary>Pins stored results to this text instead of to the code.</summary>
    public string? Version { get; set; }
}
