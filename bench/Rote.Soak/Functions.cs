namespace Rote.Soak;

/// <summary>One function for each path through the engine. All hold fewer entries than there are busy keys.</summary>
internal static partial class Functions
{
    private const int Bound = Subject.BusyKeys / 2;
    private const int CancelOneIn = 16;
    private const int SuspendOneIn = 16;

    internal static Subject[] CreateSubjects() =>
    [
        new(1, PlainCache, (subject, key) => Plain(key, ~key, subject)),
        new(2, TaggedCache, (subject, key) => Tagged(key, subject)) { For = key => TaggedCache.For(key), TagOf = key => $"tagged:{key}" },
        new(3, ExpiringCache, (subject, key) => Expiring($"{key}", key, subject)) { For = key => ExpiringCache.For($"{key}") },
        new(4, PackedCache, (subject, key) => Packed([key, 1, 2], subject)) { For = key => PackedCache.For([key, 1, 2]) },
        new(5, RefreshingCache, (subject, key) => Refreshing(key, subject)) { For = key => RefreshingCache.For(key), TagOf = key => $"fresh:{key}", Refreshes = true },
        new(6, AwaitedCache, (subject, key) => Awaited(key, subject).GetAwaiter().GetResult()) { For = key => AwaitedCache.For(key), TagOf = key => $"awaited:{key}" },
        new(7, CancellableCache, CallAndPerhapsCancel) { For = key => CancellableCache.For(key) },
    ];

    private static Wide CallAndPerhapsCancel(Subject subject, int key)
    {
        using var source = new CancellationTokenSource();
        Task<Wide> task = Cancellable(key, subject, source.Token);
        if (!task.IsCompleted && Random.Shared.Next(CancelOneIn) == 0)
        {
            source.Cancel();
        }

        try
        {
            return task.GetAwaiter().GetResult();
        }
        catch (OperationCanceledException) when (source.IsCancellationRequested)
        {
            throw new CancelledByCallerException();
        }
    }

    private static async Task<Wide> ComputeAndPerhapsSuspend(Subject subject, int key, CancellationToken token)
    {
        Wide result = subject.Compute(key);
        if (result.Salt % SuspendOneIn == 0)
        {
            await Task.Yield();
            token.ThrowIfCancellationRequested();
        }

        return result;
    }

    [Memoize(MaxSize = Bound)]
    private static Wide Plain(int key, long other, [NotInKey] Subject subject) => subject.Compute(other == ~key ? key : -1);

    [Memoize(MaxSize = Bound, Tags = ["tagged:{key}"])]
    private static Wide Tagged(int key, [NotInKey] Subject subject) => subject.Compute(key);

    [Memoize(MaxSize = Bound, ExpireAfter = "50ms", ExpireAfterIdle = "20ms")]
    private static Wide Expiring(string name, [NotInKey] int key, [NotInKey] Subject subject) => subject.Compute(key);

    [Memoize(MaxSize = Bound)]
    private static Wide Packed(int[] parts, [NotInKey] Subject subject)
    {
        Memo.Current.Size(1 + (parts[0] % 3));
        Memo.Current.Tag($"packed:{parts[0]}");
        return subject.Compute(parts[0]);
    }

    [Memoize(MaxSize = Bound, RefreshAfter = "50ms", ExpireAfter = "200ms", StaleOnError = "100ms", Tags = ["fresh:{key}"])]
    private static Wide Refreshing(int key, [NotInKey] Subject subject) => subject.Compute(key);

    [Memoize(MaxSize = Bound, Tags = ["awaited:{key}"])]
    private static Task<Wide> Awaited(int key, [NotInKey] Subject subject) => ComputeAndPerhapsSuspend(subject, key, CancellationToken.None);

    [Memoize(MaxSize = Bound)]
    private static Task<Wide> Cancellable(int key, [NotInKey] Subject subject, CancellationToken token) => ComputeAndPerhapsSuspend(subject, key, token);
}
