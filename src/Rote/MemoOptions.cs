namespace Rote;

/// <summary>The settings of one cache. As an override, only the properties that were set take effect.</summary>
public sealed record MemoOptions
{
    internal const long DefaultMaxSize = 10_000;

    private long? _maxSize;
    private bool? _copyResult;
    private bool? _trackDependencies;
    private bool? _persist;

    /// <summary>The name in reports, metrics and configuration.</summary>
    public string? Name { get; set; }

    /// <inheritdoc cref="MemoizeAttribute.MaxSize"/>
    public long MaxSize { get => _maxSize ?? DefaultMaxSize; set => _maxSize = value; }

    /// <inheritdoc cref="MemoizeAttribute.CopyResult"/>
    public bool CopyResult { get => _copyResult ?? false; set => _copyResult = value; }

    /// <inheritdoc cref="MemoizeAttribute.ExpireAfter"/>
    public TimeSpan? ExpireAfter { get; set; }

    /// <inheritdoc cref="MemoizeAttribute.ExpireAfterIdle"/>
    public TimeSpan? ExpireAfterIdle { get; set; }

    /// <inheritdoc cref="MemoizeAttribute.RefreshAfter"/>
    public TimeSpan? RefreshAfter { get; set; }

    /// <inheritdoc cref="MemoizeAttribute.StaleOnError"/>
    public TimeSpan? StaleOnError { get; set; }

    /// <inheritdoc cref="MemoizeAttribute.Timeout"/>
    public TimeSpan? Timeout { get; set; }

    /// <inheritdoc cref="MemoizeAttribute.Tags"/>
    public string[]? Tags { get; set; }

    /// <inheritdoc cref="MemoizeAttribute.TrackDependencies"/>
    public bool TrackDependencies { get => _trackDependencies ?? false; set => _trackDependencies = value; }

    /// <summary>Whether results also go to the configured store.</summary>
    public bool Persist { get => _persist ?? false; set => _persist = value; }

    /// <summary>Names the code that stored results came from. Change it to recompute them.</summary>
    public string? Version { get; set; }

    internal bool StatesMaxSize => _maxSize.HasValue;

    /// <summary>Returns these options with every property that <paramref name="top"/> sets replaced.</summary>
    internal MemoOptions Overlay(MemoOptions top) => this with
    {
        _maxSize = top._maxSize ?? _maxSize,
        _copyResult = top._copyResult ?? _copyResult,
        _trackDependencies = top._trackDependencies ?? _trackDependencies,
        _persist = top._persist ?? _persist,
        ExpireAfter = top.ExpireAfter ?? ExpireAfter,
        ExpireAfterIdle = top.ExpireAfterIdle ?? ExpireAfterIdle,
        RefreshAfter = top.RefreshAfter ?? RefreshAfter,
        StaleOnError = top.StaleOnError ?? StaleOnError,
        Timeout = top.Timeout ?? Timeout,
        Version = top.Version ?? Version,
    };

    /// <summary>Throws for a value that no cache can have.</summary>
    internal void ThrowIfOutOfRange(string cache)
    {
        if (MaxSize < 0)
        {
            throw new ArgumentException($"{cache}: MaxSize is {MaxSize}. Use a positive bound, 0 to turn caching off, or Memo.Unbounded.");
        }

        RequirePositive(ExpireAfter, nameof(ExpireAfter));
        RequirePositive(ExpireAfterIdle, nameof(ExpireAfterIdle));
        RequirePositive(RefreshAfter, nameof(RefreshAfter));
        RequirePositive(StaleOnError, nameof(StaleOnError));
        RequirePositive(Timeout, nameof(Timeout));

        void RequirePositive(TimeSpan? duration, string property)
        {
            if (duration <= TimeSpan.Zero && duration != System.Threading.Timeout.InfiniteTimeSpan)
            {
                throw new ArgumentException($"{cache}: {property} is {duration}. Use a duration above zero, or leave it unset.");
            }
        }
    }
}
