using Rote.Caching;

namespace Rote;

/// <summary>Lets a memoized body describe the result that it is computing. Outside a body its methods do nothing.</summary>
public readonly struct MemoContext
{
    private readonly Flight? _flight;

    internal MemoContext(Flight? flight) => _flight = flight;

    /// <summary>Adds a tag, so that <see cref="Memo.Invalidate"/> drops the result.</summary>
    public void Tag(string tag)
    {
        ArgumentNullException.ThrowIfNull(tag);
        _flight?.AddTag(tag);
    }

    /// <summary>
    /// Sets the result's lifetime, in place of the declared <c>ExpireAfter</c>. With zero or less it is not stored;
    /// with <see cref="Timeout.InfiniteTimeSpan"/> it has no end.
    /// </summary>
    public void ExpireAfter(TimeSpan lifetime) => _flight?.Notes.ExpireAfter = lifetime;

    /// <summary>Sets how much of <c>MaxSize</c> the result takes. Every result takes at least 1.</summary>
    public void Size(long size)
    {
        if (size < 0 && _flight?.Table is { } table)
        {
            throw new ArgumentOutOfRangeException(nameof(size), size, $"{table.Function.Name}: a result's size cannot be negative. Pass 1 or more.");
        }

        _flight?.Notes.Size = Math.Max(size, 1);
    }

    /// <summary>Returns the result to the callers that are waiting for it, and then forgets it.</summary>
    public void DoNotStore() => _flight?.Notes.EndBy(Instant.Past);
}
