using BitFaster.Caching;
using BitFaster.Caching.Lfu;
using BitFaster.Caching.Lru;
using BitFaster.Caching.Scheduler;

namespace Rote.Benchmarks.Measured;

/// <summary>Replays keys into empty caches, and counts the calls that did not run the function.</summary>
internal static class HitRatios
{
    private const int Subject = 0;
    private const int PlainLru = 1;
    private const int Lfu = 3;

    private static readonly (string Name, Func<int, Func<int, int>, Func<int, int>> Memoize)[] Caches =
    [
        (Figure.Rote, (size, function) => Memo.Of(function, options: new MemoOptions { MaxSize = size })),
        ("LRU", (size, function) => Through(new ClassicLru<int, int>(size), function)),
        (Peers.Lru, (size, function) => Through(new ConcurrentLru<int, int>(size), function)),
        (Peers.Lfu, (size, function) => Through(new ConcurrentLfuBuilder<int, int>().WithCapacity(size).WithScheduler(new ForegroundScheduler()).Build(), function)),
    ];

    internal static void Run(Findings findings, string? traces)
    {
        if (traces is not null)
        {
            Compare(findings, "recorded traces", Workloads.Recorded(traces), Target.Above(1), Target.AtLeast(-3));
            findings.Sections.Add(Workloads.TraceCredit);
        }

        Compare(findings, "synthetic workloads", Workloads.Synthetic(), null, null);
    }

    private static void Compare(Findings findings, string kind, IEnumerable<Workload> workloads, Target? againstLfu, Target? againstLru)
    {
        var rows = (
            from workload in workloads
            from size in workload.Sizes
            select (workload.Name, Size: size, Ratios: Array.ConvertAll(Caches, cache => Replay(workload.Keys, function => cache.Memoize(size, function))))).ToList();
        Figure[] means = [.. Caches.Select((cache, i) => new Figure(cache.Name, rows.Average(row => row.Ratios[i]), i == Lfu ? againstLfu : null))];
        double worst = rows.Min(row => row.Ratios[Subject] - row.Ratios[PlainLru]);

        findings.Comparisons.Add(new($"Mean hit ratio, {kind}", "%", means[Subject], means[PlainLru..]));
        findings.Comparisons.Add(new($"Worst row against LRU, {kind}", "points", new(Figure.Rote, worst, againstLru)));
        findings.Sections.Add($"Hit ratio in percent, {kind}:");
        findings.Sections.Add(MarkdownReport.Table(
            ["Keys", "Size", .. Caches.Select(cache => cache.Name)],
            rows.Select(row => (string[])[row.Name, $"{row.Size:N0}", .. row.Ratios.Select(MarkdownReport.Number)])));
    }

    private static double Replay(int[] keys, Func<Func<int, int>, Func<int, int>> memoize)
    {
        int misses = 0;
        Func<int, int> call = memoize(_ => ++misses);
        foreach (int key in keys)
        {
            call(key);
        }

        return 100.0 * (keys.Length - misses) / keys.Length;
    }

    private static Func<int, int> Through(ICache<int, int> cache, Func<int, int> function) => key => cache.GetOrAdd(key, function);
}
