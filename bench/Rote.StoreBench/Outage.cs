using System.Diagnostics;

namespace Rote.StoreBench;

/// <summary>What calls cost while Redis is out of reach, and how long a dead node's lease holds others up.</summary>
internal static class Outage
{
    private static readonly TimeSpan Second = TimeSpan.FromSeconds(1);

    public static async Task Run(string redis)
    {
        Console.WriteLine("| Miss, after an outage's first second | Median, ms | 99th percentile, ms | Slowest, ms | Errors reported |\n|---|---|---|---|---|");
        foreach (var isBusy in new[] { true, false })
        {
            await Measure("stopped", redis, proxy => proxy.Cut(), isBusy);
            await Measure("frozen", redis, proxy => proxy.Freeze(), isBusy);
        }

        Console.WriteLine($"\nA key whose lease holder vanished was blocked for {await TimeLeaseRecovery(redis):F1} s.");
    }

    private static async Task Measure(string name, string redis, Action<FaultyProxy> fail, bool isBusy)
    {
        using var proxy = new FaultyProxy(redis);
        using var store = new RedisStore(proxy.Address) { KeyPrefix = Catalog.NewPrefix() };
        using var node = new Node(store);
        node.Run(() => Catalog.Find(-1));
        fail(proxy);
        var outage = Stopwatch.StartNew();
        List<double> times = [];
        for (var id = 0; outage.Elapsed < 3 * Second; id++)
        {
            var start = outage.Elapsed;
            if (isBusy || start >= Second)
            {
                node.Run(() => Catalog.Find(id));
            }

            if (start >= Second)
            {
                times.Add((outage.Elapsed - start).TotalMilliseconds);
            }

            await Task.Delay(1);
        }

        Console.WriteLine(
            $"| Redis {name}, node {(isBusy ? "busy" : "idle")} until then | {times.Percentile(0.5):F3} | {times.Percentile(0.99):F2} | {times.Max():F2} | {node.Errors.Count} |");
    }

    private static async Task<double> TimeLeaseRecovery(string redis)
    {
        var prefix = Catalog.NewPrefix();
        using var proxy = new FaultyProxy(redis);
        using RedisStore doomedStore = new(proxy.Address) { KeyPrefix = prefix }, waitingStore = new(redis) { KeyPrefix = prefix };
        using Node doomed = new(doomedStore), waiting = new(waitingStore);
        _ = doomed.Run(() => Catalog.Await(new TaskCompletionSource<int>().Task));
        while (doomed.Run(() => Catalog.AwaitCache.Stats.Misses == 0))
        {
            await Task.Delay(1);
        }

        proxy.Cut();
        var start = Stopwatch.GetTimestamp();
        await waiting.Run(() => Catalog.Await(Task.FromResult(1)));
        return Stopwatch.GetElapsedTime(start).TotalSeconds;
    }
}
