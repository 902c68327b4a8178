using System.Buffers.Text;
using System.Diagnostics;
using System.Security.Cryptography;
using Microsoft.Data.Sqlite;

namespace Rote.StoreBench;

/// <summary>The store's own lookup of random keys in a small and a large SQLite file.</summary>
internal static class Growth
{
    private const int Lookups = 20_000;
    private const int Rounds = 9;

    public static void Run()
    {
        using var folder = new TempFolder();
        using var small = Fill(folder.File("small.db"), 100_000);
        using var large = Fill(folder.File("large.db"), 1_000_000);
        var random = new Random(1);
        List<double> smallTimes = [], largeTimes = [];
        for (var round = 0; round < Rounds; round++)
        {
            smallTimes.Add(Time(small, 100_000, random));
            largeTimes.Add(Time(large, 1_000_000, random));
        }

        var (fewer, more) = (smallTimes.Percentile(0.5), largeTimes.Percentile(0.5));
        Console.WriteLine("| SQLite lookup | 100,000 entries, µs | 1,000,000 entries, µs | Ratio |\n|---|---|---|---|");
        Console.WriteLine($"| Random keys | {fewer:F1} | {more:F1} | {more / fewer:F2} |");
    }

    // As long and as scattered as real keys.
    private static string Key(int index) => Base64Url.EncodeToString(SHA256.HashData(BitConverter.GetBytes(index))) + ".0123456789abcdef";

    /// <summary>Adds rows in one transaction, since a million separate writes would take minutes.</summary>
    private static SqliteStore Fill(string path, int entries)
    {
        var store = new SqliteStore(path);
        ((IMemoStore)store).GetStamp(default);
        using SqliteConnection connection = Sql.Open(path);
        connection.CreateFunction<int, string>("key_of", Key);
        connection.Run($"""
            PRAGMA cache_size = -400000; PRAGMA synchronous = OFF;
            WITH RECURSIVE numbers (n) AS (SELECT 0 UNION ALL SELECT n + 1 FROM numbers LIMIT {entries})
            INSERT INTO entries (key, data) SELECT key_of(n), randomblob(150) FROM numbers;
            PRAGMA wal_checkpoint(TRUNCATE);
            """);
        return store;
    }

    private static double Time(IMemoStore store, int entries, Random random)
    {
        string[] keys = [.. Enumerable.Range(0, Lookups).Select(_ => Key(random.Next(entries)))];
        var start = Stopwatch.GetTimestamp();
        return keys.All(key => !store.Read(key, [], default).IsEmpty)
            ? Stopwatch.GetElapsedTime(start).TotalMicroseconds / Lookups
            : throw new InvalidOperationException("A lookup missed.");
    }
}
