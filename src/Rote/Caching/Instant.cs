namespace Rote.Caching;

/// <summary>Points in time and durations as ticks. They compare only within one process and one clock.</summary>
internal static class Instant
{
    internal const long Past = long.MinValue;
    internal const long Never = long.MaxValue;

    /// <summary>The system's coarse monotonic clock: several times cheaper than a timestamp, and at most 16 ms behind.</summary>
    internal static long SystemNow => Environment.TickCount64 * TimeSpan.TicksPerMillisecond;

    internal static long ToSystemMilliseconds(long instant) => Math.Max(0, instant / TimeSpan.TicksPerMillisecond);

    internal static long Now(TimeProvider clock) => clock == TimeProvider.System ? SystemNow : clock.GetUtcNow().UtcTicks;

    internal static long Duration(TimeSpan? duration) => duration is { } span && span != Timeout.InfiniteTimeSpan ? span.Ticks : Never;

    internal static long After(long start, long duration) => duration > 0 && start > Never - duration ? Never : start + duration;
}
