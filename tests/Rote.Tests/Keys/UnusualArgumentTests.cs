using System.Collections;
using System.Collections.ObjectModel;
using System.Collections.Specialized;

namespace Rote.Tests.Keys;

public sealed partial class UnusualArgumentTests
{
    private int _runs;

    [Theory]
    [MemberData(nameof(Route.All), MemberType = typeof(Route))]
    public void A_class_derived_from_Uri_may_hold_more_than_its_text(string name)
    {
        var route = new Route(name);
        var link = new Link("a");

        route.AssertShared<Uri>(link, link);
        route.AssertSeparate<Uri>(link, new Link("b"));
    }

    [Theory]
    [MemberData(nameof(Route.All), MemberType = typeof(Route))]
    public void A_type_with_only_a_typed_Equals_is_keyed_by_it(string name)
    {
        var route = new Route(name);

        route.AssertShared(new Code(1, "a"), new Code(1, "b"));
        route.AssertSeparate(new Code(1, "a"), new Code(2, "a"));
        route.AssertSeparate(new EquatableToOthers(1), new EquatableToOthers(1));
    }

    [Theory]
    [MemberData(nameof(Route.All), MemberType = typeof(Route))]
    public void A_collection_from_before_generics_is_keyed_by_what_it_holds_now(string name)
    {
        var route = new Route(name);
        var settings = new ListDictionary { ["a"] = 1 };
        int before = route.Call(settings);
        Assert.Equal(before, route.Call(settings));

        settings["a"] = 2;

        Assert.NotEqual(before, route.Call(settings));
    }

    [Fact]
    public void A_path_read_as_a_file_differs_from_the_same_text_read_as_relative()
    {
        string path = OperatingSystem.IsWindows() ? "//host/share" : "/folder";

        new Route("typed attribute").AssertSeparate(new Uri(path, UriKind.Absolute), new Uri(path, UriKind.Relative));
    }

    [Fact]
    public void Items_that_are_only_enumerated_count_towards_the_limit()
    {
        var route = new Route("object attribute");

        Assert.Throws<ArgumentException>(() => route.Call<object>((new byte[9_999_999], new BitArray(2))));
    }

    [Fact]
    public void A_string_comparer_of_the_users_own_counts_with_its_state()
    {
        var route = new Route("typed attribute");

        route.AssertSeparate(new HashSet<string>(["a"], new Rule(1)), new HashSet<string>(["a"], new Rule(2)));
    }

    [Fact]
    public void Two_comparisons_by_the_current_culture_do_not_mix()
    {
        Assert.Equal((1, 1), (IgnoringCase("a"), IgnoringCase("A")));
        Assert.Equal((2, 3), (ByCulture("a"), ByCulture("A")));
        Assert.Equal((4, 4), (IgnoringCase("b"), IgnoringCase("B")));
    }

    [Fact]
    public void A_lazy_sequence_of_a_public_type_keeps_that_type_behind_object()
    {
        var typeOf = Memo.Of((object value) => value.GetType());
        IEnumerable<int> visible = new EnumerableQuery<int>([1]);

        Assert.Equal(visible.GetType(), typeOf(visible));
    }

    [Fact]
    public void A_query_whose_source_changes_does_not_find_its_old_result()
    {
        List<int> source = [1];
        var sum = Memo.Of((IQueryable<int> query) => query.AsEnumerable().Sum());
        IQueryable<int> query = source.AsQueryable();
        Assert.Equal(1, sum(query));

        source.Add(2);

        Assert.Equal(3, sum(query));
    }

    [Fact]
    public void A_lazy_sequence_that_contains_itself_is_refused()
    {
        var count = Memo.Of((IEnumerable<object> items) => items.Count());

        Assert.Contains("64", Assert.Throws<ArgumentException>(() => count(Nest())).Message);

        static IEnumerable<object> Nest()
        {
            yield return Nest();
        }
    }

    [Fact]
    public void An_array_of_numbers_is_a_level_and_so_is_each_wrapper_of_a_wrapper()
    {
        var route = new Route("object attribute");
        object Nested(int levels) => Enumerable.Range(1, levels - 1).Aggregate((object)new int[1], (inner, _) => new[] { inner });
        IList<int> wrapped = Enumerable.Range(0, 100).Aggregate((IList<int>)[1], (inner, _) => new ReadOnlyCollection<int>(inner));

        route.AssertShared(Nested(64), Nested(64));
        Assert.Contains("64", Assert.Throws<ArgumentException>(() => route.Call(Nested(65))).Message);
        Assert.Contains("64", Assert.Throws<ArgumentException>(() => route.Call(wrapped)).Message);
    }

    [Fact]
    public void A_dictionary_and_its_pairs_are_one_level()
    {
        var route = new Route("object attribute");
        object Nested(int levels) => Enumerable.Range(0, levels).Aggregate((object)1, (inner, _) => new Dictionary<int, object> { [0] = inner });

        route.AssertShared(Nested(64), Nested(64));
        Assert.Contains("64", Assert.Throws<ArgumentException>(() => route.Call(Nested(65))).Message);
    }

    [Fact]
    public void Values_side_by_side_add_no_depth()
    {
        var route = new Route("object attribute");
        object[] Many(Func<object> make) => [.. Enumerable.Range(0, 100).Select(_ => make())];

        Assert.All<Func<object>>(
            [() => new HashSet<string>(new ByPrefix(1)), () => new List<int>().AsReadOnly().AsReadOnly(), () => new Page(1), () => (1, "a")],
            make => route.AssertShared(Many(make), Many(make)));
    }

    [Fact]
    public void Shortened_text_keeps_whole_characters_and_odd_values_print()
    {
        string start = new('x', 99);

        Assert.Equal([$"\"{start}...\"", $"\"{start}y...\""], [Print(start + "\U0001F600"), Print(start + "yz")]);
        Assert.Equal($"\"{start}y\"", Print(start + "y"));
        Assert.Equal(["false", "\"\\u2028\"", "{ [1] = 2 }", "['a']"], [Print(false), Print("\u2028"), Print(new Hashtable { [1] = 2 }), Print("a".ToCharArray())]);
    }

    private string Print(object value) => OfCache.For(value).ToString()["Of(value: ".Length..^1];

    [Memoize]
    private int Of(object value) => ++_runs;

    [Memoize]
    private int IgnoringCase([KeyBy(StringComparison.CurrentCultureIgnoreCase)] string text) => ++_runs;

    [Memoize]
    private int ByCulture([KeyBy(StringComparison.CurrentCulture)] string text) => ++_runs;

    private sealed class Link(string title) : Uri("http://example.com")
    {
        public string Title => title;
    }

#pragma warning disable CA1067 // Leaving Equals(object) alone is the case under test.
    private sealed class Code(int id, string comment) : IEquatable<Code>
    {
        public int Id => id;

        public string Comment => comment;

        public bool Equals(Code other) => Id == other.Id;

        public override int GetHashCode() => Id;
    }

    private sealed class EquatableToOthers(int id) : IEquatable<int>
    {
        public bool Equals(int other) => id == other;
    }
#pragma warning restore CA1067

    private sealed class Rule(int length) : StringComparer
    {
        public override int Compare(string x, string y) => string.CompareOrdinal(x, 0, y, 0, length);

        public override bool Equals(string x, string y) => Compare(x, y) == 0;

        public override int GetHashCode(string obj) => 0;
    }
}
