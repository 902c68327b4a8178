using System.Globalization;
using System.Text;

namespace Rote.Diagnostics;

/// <summary>Prints caches for people.</summary>
internal static class Report
{
    private static readonly string[] Headings = ["Cache", "Hits", "Misses", "Hit ratio", "Entries", "Evictions", "Spent", "Saved", "Note"];

    internal static string Print(Dictionary<string, MemoStats> caches)
    {
        if (caches.Count == 0)
        {
            return "No memoized function has been called.";
        }

        string[][] rows =
        [
            Headings,
            .. caches.OrderByDescending(static cache => cache.Value.TimeSaved).ThenBy(static cache => cache.Key, StringComparer.Ordinal).Select(Row),
        ];
        int[] widths = [.. Headings.Select((_, column) => rows.Max(row => row[column].Length))];
        var text = new StringBuilder();
        foreach (string[] row in rows)
        {
            IEnumerable<string> cells = row.Select((cell, column) => column == 0 || column == row.Length - 1 ? cell.PadRight(widths[column]) : cell.PadLeft(widths[column]));
            text.AppendLine(string.Join("  ", cells).TrimEnd());
        }

        return text.ToString().TrimEnd();
    }

    internal static string Print(TimeSpan time) => time switch
    {
        { TotalMilliseconds: < 1 } => Format(time.TotalMilliseconds, "0.### ms"),
        { TotalSeconds: < 1 } => Format(time.TotalMilliseconds, "0.# ms"),
        { TotalMinutes: < 2 } => Format(time.TotalSeconds, "0.# s"),
        { TotalHours: < 2 } => Format(time.TotalMinutes, "0.# min"),
        _ => Format(time.TotalHours, "#,0.# h"),
    };

    private static string[] Row(KeyValuePair<string, MemoStats> cache)
    {
        MemoStats stats = cache.Value;
        return
        [
            cache.Key.ReplaceLineEndings(" "), Format(stats.Hits, "N0"), Format(stats.Misses, "N0"), Format(stats.HitRatio, "0.0%"),
            Format(stats.Count, "N0"), Format(stats.Evictions, "N0"), Print(stats.TimeSpent), Print(stats.TimeSaved), Advise(stats),
        ];
    }

    private static string Advise(MemoStats stats)
    {
        List<string> notes = [];
        if (stats is { Hits: 0, Misses: > 0 })
        {
            notes.Add("never hit: check its key, and whether it should be Shared");
        }

        // Most results are pushed out again, and the cache has turned over at least once.
        if (stats.Evictions * 2 >= stats.Misses && stats.Evictions >= Math.Max(stats.Count, 1))
        {
            notes.Add("keeps evicting: consider a larger MaxSize");
        }

        if (stats.StoreErrors > 0)
        {
            notes.Add($"{Format(stats.StoreErrors, "N0")} store errors");
        }

        return string.Join("; ", notes);
    }

    private static string Format(double number, string format) => number.ToString(format, CultureInfo.InvariantCulture);
}
