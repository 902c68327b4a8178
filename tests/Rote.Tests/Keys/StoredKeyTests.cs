using System.Globalization;
using System.Net;

namespace Rote.Tests.Keys;

/// <summary>The names under which calls reach a store.</summary>
public partial class StoredKeyTests
{
    [Fact]
    public void Values_that_can_be_told_apart_have_separate_names_and_equal_ones_the_same()
    {
        Dictionary<string, string> owners = [];

        foreach (Specimen specimen in Specimens.All)
        {
            string name = NameOf(() => Stored(specimen.Make()));
            Assert.True(owners.TryAdd(name, specimen.Code), $"{specimen.Code} has the name of {owners[name]}");
            Assert.Equal(name, NameOf(() => Stored(specimen.Make())));
        }
    }

    [Fact]
    public void A_name_is_the_same_in_every_process_and_culture()
    {
        CultureInfo.CurrentCulture = new CultureInfo("") { NumberFormat = { NegativeSign = "~" } };

        // In memory these are ordered by hashes that each process seeds anew.
        object key = (
            Enumerable.Range(0, 50).ToDictionary(n => $"{n}", n => new HashSet<Sku> { new("a"), new($"{n}") }),
            new RushOrder(-1.5, [2], 3), Mood.Low, IPAddress.Loopback, typeof(List<Mood>));

        // A change to this name orphans what users have stored, and needs a new format version.
        Assert.StartsWith("uTk91dJoEpohw3SxdkUjP8jDo7ArOLdpFt_6zmaonjs.", NameOf(() => Stored(key)));
    }

    [Fact]
    public void Text_that_ignores_case_has_one_name()
    {
        Assert.Equal(NameOf(() => AnyCase("straße é")), NameOf(() => AnyCase("STRAßE É")));
        Assert.Distinct([NameOf(() => AnyCase("i")), NameOf(() => AnyCase("ı")), NameOf(() => AnyCase("s")), NameOf(() => AnyCase("ſ"))]);
    }

    [Fact]
    public void A_key_that_means_nothing_to_another_process_is_refused_with_the_reason()
    {
        var loop = new Chained();
        loop.Next = loop;

        AssertRefused(new[] { new Widget() }, "'value' holds a value of type Widget, which is compared by reference");
        AssertRefused(new Func<int>(() => 1), "compared by target and method");
        AssertRefused((1, Enumerable.Range(1, 2).Select(n => n)), "a lazy sequence");
        AssertRefused(new SortedSet<int>(Comparer<int>.Create((a, b) => b - a)), "compared by reference");
        AssertRefused(TimeZoneInfo.Utc, "private to the runtime");
        AssertRefused(loop, "cyclic");
    }

    private static string NameOf(Func<int> call)
    {
        var store = new NameRecorder();
        using (Memo.Isolate(settings => settings.Store = store))
        {
            call();
        }

        return store.Written.Single();
    }

    private static void AssertRefused(object key, string reason)
    {
        var store = new NameRecorder();
        using IDisposable isolation = Memo.Isolate(settings => settings.Store = store);

        Assert.Contains(reason, Assert.Throws<NotSupportedException>(() => Stored(key)).Message);
        Assert.Empty(store.Written);
    }

    [Memoize(Persist = true, Version = "1")]
    private static int Stored(object value) => 0;

    [Memoize(Persist = true, Version = "1")]
    private static int AnyCase([KeyBy(StringComparison.OrdinalIgnoreCase)] string text) => 0;

    private enum Mood
    {
        Low = -1,
    }

    private sealed class Chained
    {
        public Chained Next { get; set; }

        public override bool Equals(object obj) => obj is Chained;

        public override int GetHashCode() => 0;
    }

    /// <summary>A store that notes what is written and finds nothing.</summary>
    private sealed class NameRecorder : IMemoStore
    {
        public List<string> Written { get; } = [];

        public ValueTask<ReadOnlyMemory<byte>> ReadAsync(string key, IReadOnlyList<string> likelyTags, CancellationToken cancellationToken) => default;

        public ValueTask<long> GetStampAsync(CancellationToken cancellationToken) => default;

        public ValueTask<long> InvalidateAsync(IReadOnlyList<string> tags, CancellationToken cancellationToken) => default;

        public ValueTask<bool> WriteAsync(StoreEntry entry, CancellationToken cancellationToken)
        {
            Written.Add(entry.Key);
            return new(true);
        }
    }
}
