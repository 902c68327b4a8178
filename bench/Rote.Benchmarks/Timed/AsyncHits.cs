using BitFaster.Caching;
using Microsoft.Extensions.Caching.Hybrid;
using ZiggyCreatures.Caching.Fusion;

namespace Rote.Benchmarks.Timed;

/// <summary>Each call takes the result of its task, as an await of a finished task would.</summary>
public partial class AsyncHits : Hits
{
    private const string OfValueTask = "Hit: async int, ValueTask";
    private const string OfTask = "Hit: async int, Task";
    private const string OfString = "Hit: async string, an equal copy";

    private static readonly IAsyncCache<int, int> Lru = Peers.NewAsyncLru<int>();
    private static readonly IAsyncCache<string, int> StringLru = Peers.NewAsyncLru<string>();
    private static readonly HybridCache Hybrid = Peers.NewHybridCache();
    private static readonly FusionCache Fusion = Peers.NewFusionCache();

    [Benchmark, Subject(OfValueTask)]
    public int ValueTaskByRote() => ResultOf(MemoizedValueTask(NextNumber()));

    [Benchmark, Subject(OfTask)]
    public int TaskByRote() => MemoizedTask(NextNumber()).GetAwaiter().GetResult();

    [Benchmark, Rival(OfValueTask, Peers.Lru, AtMost = Peers.LruTarget), Rival(OfTask, Peers.Lru, AtMost = Peers.LruTarget)]
    public int ByLru() => ResultOf(Lru.GetOrAddAsync(NextNumber(), static n => Task.FromResult(Compute(n))));

    [Benchmark, Subject(OfString)]
    public int StringByRote() => ResultOf(MemoizedName(NameCopies[Next()]));

    [Benchmark, Rival(OfString, Peers.Lru, AtMost = Peers.LruTarget)]
    public int StringByLru() => FromLru(NameCopies[Next()]);

    [Benchmark, Rival(OfString, Peers.Hybrid, AtMost = Peers.HybridTarget)]
    public int StringByHybridCache() => FromHybridCache(NameCopies[Next()]);

    [Benchmark, Rival(OfString, Peers.Fusion)]
    public int StringByFusionCache() => FromFusionCache(NameCopies[Next()]);

    protected override void Store(int index) =>
        _ = ResultOf(MemoizedName(Names[index])) + FromLru(Names[index]) + FromHybridCache(Names[index]) + FromFusionCache(Names[index]);

    private static int ResultOf(ValueTask<int> task) => task.IsCompletedSuccessfully ? task.Result : task.AsTask().GetAwaiter().GetResult();

    private static int FromLru(string name) => ResultOf(StringLru.GetOrAddAsync(name, static name => Task.FromResult(Compute(name.Length))));

    private static int FromHybridCache(string name) => ResultOf(Hybrid.GetOrCreateAsync(name, 1, static (n, _) => new ValueTask<int>(Compute(n))));

    private static int FromFusionCache(string name) => ResultOf(Fusion.GetOrSetAsync<int>(name, static (_, _) => Task.FromResult(Compute(1))));

    [Memoize]
    private static ValueTask<int> MemoizedValueTask(int n) => new(Compute(n));

    [Memoize]
    private static Task<int> MemoizedTask(int n) => Task.FromResult(Compute(n));

    [Memoize]
    private static ValueTask<int> MemoizedName(string name) => new(Compute(name.Length));
}
