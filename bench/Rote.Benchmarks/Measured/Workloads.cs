using System.Globalization;
using System.IO.Compression;

namespace Rote.Benchmarks.Measured;

/// <summary>A sequence of keys, and the cache sizes to replay it at.</summary>
internal sealed record Workload(string Name, int[] Keys, params int[] Sizes);

internal static class Workloads
{
    internal const string TraceCredit =
        "`web07` and `orm-busy` are by Jens Wilke, headissue GmbH (cache2k), under CC BY 4.0. The others are from the LIRS work " +
        "of Song Jiang and Xiaodong Zhang. All come from the simulator in ben-manes/caffeine, with keys renumbered.";

    private const int Length = 300_000;

    private static readonly (string Name, int Small, int Large)[] Traces =
    [
        ("web07", 300, 3000), ("orm-busy", 625, 5000), ("gli", 500, 1000), ("multi2", 600, 1800),
        ("loop", 500, 1000), ("sprite", 200, 600), ("ps", 350, 1000), ("cpp", 50, 300),
    ];

    internal static string? FindMissingTrace(string folder) =>
        Traces.Select(trace => PathOf(folder, trace.Name)).FirstOrDefault(path => !File.Exists(path));

    internal static IEnumerable<Workload> Recorded(string folder) =>
        Traces.Select(trace => new Workload(trace.Name, Read(PathOf(folder, trace.Name)), trace.Small, trace.Large));

    internal static IEnumerable<Workload> Synthetic()
    {
        var random = new Random(1);
        int[] popular = Zipf(0.9, 20_000, Length, seed: 2);
        yield return Make("Zipf", i => popular[i]);
        yield return Make("Zipf with scans", i => i % 10_000 < 7000 ? popular[i] : -i);
        yield return Make("Zipf, with new favourites at intervals", i => popular[i] + (i / 30_000 * 20_000));
        yield return Make("a loop of 2,500", i => i % 2500);
        yield return Make("a set of 900 that jumps", i => (i / 20_000 * 900) + random.Next(900));
        yield return Make("a set of 900 that slides", i => (i / 10) + random.Next(900));
        yield return Make("each key twice, 700 keys apart", i => (i / 2) - (i % 2 * 350));

        // The chance of reuse falls with the number of other keys used since, so nothing beats LRU.
        List<int> byRecency = [];
        yield return Make("pure recency", i =>
        {
            int depth = byRecency.Count - 1 - (int)(-300 * Math.Log(1 - random.NextDouble()));
            bool isNew = depth < 0 || random.Next(4) == 0;
            byRecency.Add(isNew ? i : byRecency[depth]);
            if (!isNew)
            {
                byRecency.RemoveAt(depth);
            }

            return byRecency[^1];
        });

        static Workload Make(string name, Func<int, int> keyAt) => new(name, [.. Enumerable.Range(0, Length).Select(keyAt)], 500, 1000, 2000);
    }

    /// <summary>Draws keys so that the chance of the nth falls as n to the power of <paramref name="skew"/>.</summary>
    internal static int[] Zipf(double skew, int keys, int length, int seed)
    {
        double total = 0;
        double[] cumulative = [.. Enumerable.Range(1, keys).Select(rank => total += Math.Pow(rank, -skew))];
        var random = new Random(seed);
        return [.. Enumerable.Range(0, length).Select(_ => Array.BinarySearch(cumulative, random.NextDouble() * total)).Select(at => at < 0 ? ~at : at)];
    }

    private static string PathOf(string folder, string name) => Path.Combine(folder, $"{name}.txt.gz");

    private static int[] Read(string path)
    {
        using var reader = new StreamReader(new GZipStream(File.OpenRead(path), CompressionMode.Decompress));
        List<int> keys = [];
        while (reader.ReadLine() is { } line)
        {
            keys.Add(int.Parse(line, CultureInfo.InvariantCulture));
        }

        return [.. keys];
    }
}
