using System.Collections;
using System.Collections.Concurrent;
using System.Collections.Frozen;
using System.Collections.Immutable;
using System.Collections.Specialized;
using System.Net;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Text;

namespace Rote.Tests.Keys;

/// <summary>The table of key rules, through every way of memoizing.</summary>
public class KeyRuleTests
{
    public static TheoryData<string> Routes => Route.All;

    [Theory, MemberData(nameof(Routes))]
    public void Values_that_can_be_told_apart_never_share_an_entry_and_equal_ones_always_do(string name)
    {
        var route = new Route(name);
        Dictionary<int, string> owners = [];

        foreach (Specimen specimen in Specimens.All)
        {
            int entry = specimen.Call(route);
            Assert.True(owners.TryAdd(entry, specimen.Code), $"{specimen.Code} got the result of {owners[entry]}");
        }

        Assert.All(Specimens.All, specimen => Assert.Equal(specimen.Code, owners.GetValueOrDefault(specimen.Call(route))));
    }

    [Theory, MemberData(nameof(Routes))]
    public void Sets_and_dictionaries_hit_in_any_order(string name)
    {
        var route = new Route(name);
        foreach (int count in new[] { 2, 16, 17, 3000 })
        {
            int[] up = [.. Enumerable.Range(0, count)];
            int[] down = [.. up.Reverse()];
            void AssertAnyOrder<T>(Func<IEnumerable<int>, T> fill)
            {
                route.AssertShared(fill(up), fill(down));
                route.AssertSeparate(fill(up), fill([-1, .. up.Skip(1)]));
            }

            AssertAnyOrder(items => items.ToHashSet());
            AssertAnyOrder(items => items.Select(n => new Sku($"{n}")).ToHashSet());
            AssertAnyOrder(items => items.Select(n => $"{n}").ToFrozenSet());
            AssertAnyOrder(items => items.ToImmutableDictionary(n => n));
            AssertAnyOrder(items => items.ToDictionary(n => $"{n}", n => n % 2 == 0 ? new HashSet<int> { n, 7 } : (object)new Version(1, n + 1)));
            AssertAnyOrder(items => items.ToDictionary(n => n).AsReadOnly());
            AssertAnyOrder(items => new ConcurrentDictionary<int, int>(items.ToDictionary(n => n)));
        }
    }

    [Theory, MemberData(nameof(Routes))]
    public void One_element_in_the_middle_of_a_million_counts(string name)
    {
        int[] changed = new int[1_000_000];
        changed[500_001] = 1;
        var route = new Route(name);

        route.AssertSeparate(new int[1_000_000], changed);
        route.AssertShared(changed, [.. changed]);
    }

    [Theory, MemberData(nameof(Routes))]
    public void An_entry_stays_under_the_contents_at_the_time_of_the_call(string name)
    {
        var route = new Route(name);
        void AssertKeyedAsItWas<T>(Func<T> make, Action<T> change)
        {
            T value = make();
            int before = route.Call(value);
            change(value);

            Assert.NotEqual(before, route.Call(value));
            Assert.Equal(before, route.Call(make()));
        }

        AssertKeyedAsItWas(() => new int[100], items => items[50]++);
        AssertKeyedAsItWas(() => new List<string> { "a" }, items => items.Add("b"));
        AssertKeyedAsItWas(() => new Dictionary<int, int[]> { [1] = [2] }, map => map[1][0]++);
        AssertKeyedAsItWas(() => new Order(1, [1]), order => order.Lines.Clear());
        AssertKeyedAsItWas(() => new StringBuilder("a"), text => text.Append('b'));
        AssertKeyedAsItWas(() => new Account { Id = 1 }, account => account.Id++);
        AssertKeyedAsItWas(() => new Account { Id = 5 }, account => account.Roles.Add("admin"));
    }

    [Theory, MemberData(nameof(Routes))]
    public void Types_with_their_own_equality_are_keyed_by_it(string name)
    {
        var route = new Route(name);

        route.AssertShared(new Sku("a"), new Sku("A"));
        route.AssertShared(new Account { Comment = "one" }, new Account { Comment = "another" });
        route.AssertShared(IPAddress.Loopback, IPAddress.Parse("127.0.0.1"));
        route.AssertShared(new Tag("a", 1), new Tag("a", 2));
        route.AssertSeparate(new Tag("a", 1), new Tag("b", 1));
    }

    [Theory, MemberData(nameof(Routes))]
    public void Equality_that_rests_on_identity_still_hits(string name)
    {
        var route = new Route(name);
        var draft = new Draft();

        route.AssertShared(draft, draft);
        route.AssertSeparate(draft, new Draft());
    }

    [Theory, MemberData(nameof(Routes))]
    public void Other_classes_are_keyed_by_reference_and_delegates_by_target_and_method(string name)
    {
        var route = new Route(name);
        Widget widget = new(), twin = new();

        route.AssertShared(widget, widget);
        route.AssertSeparate(widget, twin);
        route.AssertShared<Func<string>>(widget.ToString, widget.ToString);
        route.AssertSeparate<Func<string>>(widget.ToString, twin.ToString);
        route.AssertSeparate<Func<double, double>>(Math.Sin, Math.Cos);
    }

    [Theory, MemberData(nameof(Routes))]
    public void Padding_does_not_count_and_every_element_of_an_inline_array_does(string name)
    {
        var route = new Route(name);
        byte[] bytes = [1, .. Enumerable.Repeat((byte)0xAB, 7), .. BitConverter.GetBytes(2.5)];
        Four<int> numbers = default;
        Four<string> words = default;
        numbers[3] = 1;
        words[3] = "a";

        route.AssertShared(MemoryMarshal.Read<Reading>(bytes), new Reading(1, 2.5));
        route.AssertShared(MemoryMarshal.Cast<byte, Reading>(bytes).ToArray(), [new Reading(1, 2.5)]);
        route.AssertShared(numbers, numbers);
        route.AssertSeparate(numbers, default);
        route.AssertSeparate(words, default);
    }

    [Theory, MemberData(nameof(Routes))]
    public void State_that_a_collection_does_not_enumerate_counts(string name)
    {
        var route = new Route(name);
        var query = new NameValueCollection { ["page"] = "1" };
        int before = route.Call(query);
        query["page"] = "2";

        Assert.NotEqual(before, route.Call(query));
        route.AssertShared(query, query);
        route.AssertSeparate(new[] { 1 }.GroupBy(_ => "a").Single(), new[] { 1 }.GroupBy(_ => "b").Single());
        route.AssertSeparate(new[] { "a" }.ToLookup(word => word), new[] { "a" }.ToLookup(word => word, StringComparer.OrdinalIgnoreCase));
        route.AssertSeparate(new SortedSet<int>(Comparer<int>.Create((a, b) => a - b)), new SortedSet<int>(Comparer<int>.Create((a, b) => b - a)));
    }

    [Theory, MemberData(nameof(Routes))]
    public void A_custom_collection_may_point_back_at_its_parent(string name)
    {
        var route = new Route(name);
        var root = new Tree(parent: null);
        root.Add(new Tree(root));
        int before = route.Call(root);

        Assert.Equal(before, route.Call(root));
        root[0].Add(new Tree(root[0]));
        Assert.NotEqual(before, route.Call(root));
    }

    [Fact]
    public void A_keys_own_code_may_call_a_memoized_function()
    {
        var route = new Route("object attribute");
        int Reenter() => route.Call(new[] { "from inside", "the key" });

        route.AssertShared<object[]>(["a", new Caller(1, Reenter), "b"], ["a", new Caller(1, Reenter), "b"]);
        route.AssertSeparate<object[]>(["a", new Caller(1, Reenter), "b"], ["a", new Caller(2, Reenter), "b"]);
        route.AssertSeparate<object[]>(["a", new Caller(1, Reenter), "b"], ["c", new Caller(1, Reenter), "b"]);
    }

    [Fact]
    public void An_exception_from_a_keys_own_code_reaches_the_caller_and_spoils_no_later_key()
    {
        var route = new Route("object attribute");
        int before = route.Call(new[] { 1 });

        Assert.Throws<TimeoutException>(() => route.Call(new object[] { new Sku("a"), new Caller(1, () => throw new TimeoutException()) }));
        Assert.Equal(before, route.Call(new[] { 1 }));
    }

    [InlineArray(4)]
    private struct Four<T>
    {
        private T _element;
    }

    private sealed record Tag(string Name, int Uses)
    {
        public bool Equals(Tag other) => Name == other?.Name;

        public override int GetHashCode() => Name.Length;
    }

    private sealed class Draft
    {
        public int Id { get; set; }

        public override bool Equals(object obj) => ReferenceEquals(this, obj) || (Id != 0 && obj is Draft other && Id == other.Id);

        public override int GetHashCode() => Id;
    }

    private sealed class Tree(Tree parent) : List<Tree>
    {
        public IEnumerable Parent { get; } = parent;
    }

    private sealed class Caller(int id, Func<int> callOut)
    {
        public int Id { get; } = id;

        public override bool Equals(object obj) => callOut() > 0 && obj is Caller other && Id == other.Id;

        public override int GetHashCode() => callOut();
    }
}
