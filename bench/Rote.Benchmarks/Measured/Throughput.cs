using System.Diagnostics;
using System.Runtime.CompilerServices;
using BitFaster.Caching;
using BitFaster.Caching.Lfu;

namespace Rote.Benchmarks.Measured;

/// <summary>Calls per second from two threads at once. The caches take turns, so that a noisy spell falls on all of them.</summary>
internal static partial class Throughput
{
    private const int Threads = 2;
    private const int WarmUpRounds = 4;
    private const int Rounds = 9;
    private const int KeysPerThread = 1 << 20;
    private const int Batch = 1024;

    private static readonly TimeSpan RoundTime = TimeSpan.FromMilliseconds(150);
    private static readonly ICache<int, int> Lru = Peers.NewLru<int>();
    private static readonly ICache<int, int> Lfu = new ConcurrentLfuBuilder<int, int>().WithCapacity(Peers.Capacity).WithAtomicGetOrAdd().Build();

    internal static void Run(Findings findings)
    {
        findings.Comparisons.Add(Compare("Two threads, one hot key", _ => new int[KeysPerThread]));
        findings.Comparisons.Add(Compare("Two threads, Zipf keys with eviction", seed => Workloads.Zipf(0.99, 10 * Peers.Capacity, KeysPerThread, seed)));
    }

    private static Comparison Compare(string work, Func<int, int[]> makeKeys)
    {
        int[][] keys = [.. Enumerable.Range(1, Threads).Select(makeKeys)];
        Func<int, int>[] calls = [static n => Memoized(n), static n => Lru.GetOrAdd(n, static n => n), static n => Lfu.GetOrAdd(n, static n => n)];
        double[][] rounds = [.. Enumerable.Range(0, WarmUpRounds + Rounds).Select(_ => Array.ConvertAll(calls, call => MillionsPerSecond(call, keys)))];
        return new(work, "million calls/s", new(Figure.Rote, Median(0)), new(Peers.Lru, Median(1), Target.Above(1)), new(Peers.Lfu, Median(2)));

        double Median(int cache) => rounds.Skip(WarmUpRounds).Select(round => round[cache]).Order().ElementAt(Rounds / 2);
    }

    private static double MillionsPerSecond(Func<int, int> call, int[][] keys)
    {
        using var start = new Barrier(Threads);
        Task<double>[] threads = Array.ConvertAll(keys, own => Task.Factory.StartNew(
            () =>
            {
                start.SignalAndWait();
                return CallForARound(call, own);
            },
            TaskCreationOptions.LongRunning));
        return threads.Sum(thread => thread.Result);
    }

    // Compiled without a profile, which would inline the delegate of one cache and not the others.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double CallForARound(Func<int, int> call, int[] keys)
    {
        long started = Stopwatch.GetTimestamp();
        int first = Random.Shared.Next(KeysPerThread);
        int calls = 0;
        while (Stopwatch.GetElapsedTime(started) < RoundTime)
        {
            for (int end = calls + Batch; calls < end; calls++)
            {
                call(keys[(first + calls) & (KeysPerThread - 1)]);
            }
        }

        return calls / Stopwatch.GetElapsedTime(started).TotalMicroseconds;
    }

    [Memoize(MaxSize = Peers.Capacity)]
    private static int Memoized(int n) => n;
}
