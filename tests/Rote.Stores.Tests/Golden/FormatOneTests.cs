using Microsoft.Extensions.Time.Testing;

namespace Rote.Stores.Tests;

/// <summary>
/// format-1.sql is a file of the first release, with its key digests, labels and entry bytes. It is never regenerated:
/// a change that fails these tests would lose users' stored results, or split a fleet during a rolling deploy.
/// </summary>
public sealed partial class FormatOneTests : IDisposable
{
    private const string Rows = """
        SELECT group_concat(line, char(10)) FROM (
            SELECT key || ' ' || hex(data) || ' ' || tag AS line FROM entries JOIN tags ON entry = id ORDER BY 1)
        """;

    private static readonly DateTimeOffset Written = new(2026, 1, 1, 0, 0, 0, TimeSpan.Zero);

    private readonly Backend _backend = new("sqlite");
    private readonly MemoCache<(int, string), string[]> _words = new(new() { Name = "words", Version = "1", Persist = true });

    public void Dispose() => _backend.Dispose();

    [Fact]
    public void Its_entries_are_still_found_and_still_dropped()
    {
        LoadGolden(_backend.Address);
        var node = Start();

        node.Do(CallAll);

        Assert.Empty(node.Errors);
        Assert.Equal([1, 1, 1], node.Run(() => Memo.Caches.Select(cache => cache.Stats.StoreHits).ToList()));

        Start().Do(() =>
        {
            Memo.Invalidate("item é:7");
            _words.For((2, "two")).Remove();
            Boxed<Guid>.DefaultCache.Clear();
        });
        Assert.Equal(0L, Sql.Run(_backend.Address, "SELECT count(*) FROM entries"));
    }

    [Fact]
    public void The_same_calls_still_write_the_same_keys_tags_and_bytes()
    {
        using var folder = new TempFolder();
        LoadGolden(folder.File("golden.db"));

        Start().Do(CallAll);

        Assert.Equal((string)Sql.Run(folder.File("golden.db"), Rows), (string)Sql.Run(_backend.Address, Rows));
    }

    private static void LoadGolden(string path) => Sql.Run(path, File.ReadAllText(Path.Join(AppContext.BaseDirectory, "Golden", "format-1.sql")));

    [Memoize(Persist = true, Version = "1", Tags = ["item é:{id}"])]
    private static (long Total, double Ratio) Describe(int id, decimal price, DateOnly day, List<double> parts, Dictionary<string, bool> flags) =>
        (id + parts.Count + flags.Count + day.Day + (long)price, double.NaN);

    private Node Start() =>
        _backend.Node(new SpyStore(_backend.Open()) { FixedTime = Written }, settings => settings.Clock = new FakeTimeProvider(Written));

    private void CallAll()
    {
        Assert.Equal((15L, double.NaN), Describe(7, 1.50m, new(2020, 2, 3), [0.5, -0.0], new() { ["b"] = true, ["a"] = false }));
        Assert.Equal(["two", "2"], _words.GetOrAdd((2, "two"), key => [key.Item2, "2"]));
        Assert.Equal(Guid.Empty, Boxed<Guid>.Default());
    }

    private static partial class Boxed<T>
    {
        [Memoize(Persist = true, Version = "1")]
        public static T Default() => default;
    }
}
