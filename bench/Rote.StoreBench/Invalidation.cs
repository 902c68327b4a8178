using System.Diagnostics;

namespace Rote.StoreBench;

/// <summary>The time from calling <c>Invalidate</c> on one node until the entry has left the memory of another.</summary>
internal static class Invalidation
{
    public static async Task Run(string redis)
    {
        using var folder = new TempFolder();
        var prefix = Catalog.NewPrefix();
        Console.WriteLine("| Invalidation reaches another node | Median, ms | 99th percentile, ms |\n|---|---|---|");
        await Measure("Redis", () => new RedisStore(redis) { KeyPrefix = prefix }, samples: 2000);
        await Measure("SQLite", () => new SqliteStore(folder.File("rote.db")), samples: 100);
    }

    private static async Task Measure<TStore>(string name, Func<TStore> open, int samples)
        where TStore : IMemoStore, IDisposable
    {
        using TStore first = open(), second = open();
        using Node sender = new(first), receiver = new(second);
        sender.Run(() => Catalog.FindTagged(-1));
        List<double> times = [];
        for (var id = 0; id < samples; id++)
        {
            receiver.Run(() => Catalog.FindTagged(id));
            if (!IsHeld())
            {
                throw new InvalidOperationException($"{name}: the receiver did not keep the entry.");
            }

            var start = Stopwatch.GetTimestamp();
            var sending = sender.Run(() => Memo.InvalidateAsync($"product:{id}").AsTask());
            while (IsHeld())
            {
                Thread.Yield();
            }

            times.Add(Stopwatch.GetElapsedTime(start).TotalMilliseconds);
            await sending;
        }

        Console.WriteLine($"| {name} | {times.Percentile(0.5):F2} | {times.Percentile(0.99):F2} |");

        bool IsHeld() => receiver.Run(() => Catalog.FindTaggedCache.Stats.Count > 0);
    }
}
