using System.Collections;
using System.Collections.Concurrent;
using System.Collections.Frozen;
using System.Collections.Immutable;
using System.Text;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using System.Xml.Linq;
using Rote.Tests.Keys;

namespace Rote.Tests.Results;

public partial class CopyResultTests
{
    private static readonly MemoOptions Copying = new() { CopyResult = true, Name = "Copier" };

    private int _runs;

    [Fact]
    public async Task Each_caller_gets_a_copy_of_its_own_the_first_too()
    {
        Numbers().Add(2);
        Numbers().Add(3);
        (await NumbersAsync()).Add(2);
        (await NumbersAsync()).Add(3);

        Assert.Equal([1], Numbers());
        Assert.Equal([1], await NumbersAsync());
        Assert.Equal(2, _runs);
    }

    [Fact]
    public void A_copy_has_the_same_contents_as_the_original()
    {
        var route = new Route("object attribute");

        Assert.All(Specimens.All, specimen => Assert.Equal(route.Call(specimen.Make()), route.Call(Copy(specimen.Make()))));
    }

    [Fact]
    public void A_mutable_object_is_copied_wherever_it_sits()
    {
        AssertReached(node => node, copy => copy);
        AssertReached(node => new[] { node }, copy => copy[0]);
        AssertReached(node => new[,] { { null, null }, { node, null } }, copy => copy[1, 0]);
        AssertReached(node => new[] { (1, new KeyValuePair<int, Node>(2, node)) }, copy => copy[0].Item2.Value);
        AssertReached<(int, Node)?>(node => (1, node), copy => copy.Value.Item2);
        AssertReached<IReadOnlyList<Node>>(node => [node, new()], copy => copy[0]);
        AssertReached(node => new[] { node }.AsMemory(), copy => copy.Span[0]);
        AssertReached(node => new Box(new Box(node)), copy => (Node)((Box)copy.Content).Content);
        AssertReached(node => new { Inner = (object)(0, node) }, copy => (((int, Node))copy.Inner).Item2);
        AssertReached(node => ImmutableArray.Create(node), copy => copy[0]);
        AssertReached(node => ImmutableList.Create(new Node(), node), copy => copy[1]);
        AssertReached(node => new LinkedList<Node>([node]), copy => copy.First.Value);
        AssertReached(node => new ConcurrentBag<Node> { node }, copy => copy.Single());
        AssertReached(node => new ConcurrentQueue<Node>([node]), copy => copy.Single());
        AssertReached(node => new SortedDictionary<int, Node> { [1] = node }, copy => copy[1]);
        AssertReached(node => new Dictionary<string, Node>(StringComparer.OrdinalIgnoreCase) { ["a"] = node }, copy => copy["A"]);
        AssertReached(node => new Dictionary<string, Node> { ["a"] = node }.ToFrozenDictionary(), copy => copy["a"]);
        AssertReached(node => new[] { node }.ToLookup(_ => "a"), copy => copy["a"].Single());
    }

    [Fact]
    public void An_array_keeps_its_bounds()
    {
        var array = Array.CreateInstance(typeof(Node), [2], [-5]);
        array.SetValue(new Node(3), -4);

        Array copy = Copy(array);

        Assert.NotSame(array.GetValue(-4), copy.GetValue(-4));
        Assert.Equal(3, ((Node)copy.GetValue(-4)).Value);
    }

    [Fact]
    public void Copied_keys_are_found_in_the_copied_table()
    {
        AssertKeysFound(keys => keys.ToHashSet(), (table, key) => table.Contains(key));
        AssertKeysFound(keys => keys.Select(key => (1, key)).ToHashSet(), (table, key) => table.Contains((1, key)));
        AssertKeysFound(keys => keys.ToImmutableHashSet(), (table, key) => table.Contains(key));
        AssertKeysFound(keys => keys.ToFrozenSet(), (table, key) => table.Contains(key));
        AssertKeysFound(keys => keys.ToDictionary(key => key, key => key.Value), (table, key) => table[key] == key.Value);
        AssertKeysFound(keys => keys.ToImmutableDictionary(key => key), (table, key) => table[key] == key);
        AssertKeysFound(keys => keys.ToFrozenDictionary(key => key), (table, key) => table[key] == key);
        AssertKeysFound(keys => new ConcurrentDictionary<Node, Node>(keys.ToDictionary(key => key)), (table, key) => table[key] == key);
        AssertKeysFound(keys => new OrderedDictionary<Node, Node>(keys.ToDictionary(key => key)), (table, key) => table.IndexOf(key) == key.Value);
        AssertKeysFound(keys => new Hashtable(keys.ToDictionary(key => key)), (table, key) => table[key] == key);
        AssertKeysFound(keys => keys.ToLookup(key => key), (table, key) => table[key].Single() == key);
    }

    [Fact]
    public void Shared_references_and_cycles_keep_their_shape()
    {
        Node ring = Node.Ring(2);

        Node[] copy = Copy(new[] { ring, ring });

        Assert.NotSame(ring, copy[0]);
        Assert.Same(copy[0], copy[1]);
        Assert.Same(copy[0], ((Node)copy[0].Next).Next);
    }

    [Fact]
    public void A_long_chain_is_copied_to_its_end()
    {
        Node chain = Node.Chain(30_000);

        Node[] copy = [.. Copy(chain).Onwards()];

        Assert.Equal(30_000, copy.Length);
        Assert.NotSame(chain.Onwards().Last(), copy[^1]);
    }

    [Fact]
    public void Immutable_parts_are_the_same_objects()
    {
        object[] parts =
        [
            "text", new Box(new Box("text")), new Uri("http://example.com"), typeof(int), new Regex("a"), new Func<int>(() => 1), new object(),
            ImmutableList.Create(new Box(1)), FrozenSet.Create("a"), StringComparer.Ordinal, Array.Empty<Node>(),
        ];

        object[] copy = Copy(parts);

        Assert.NotSame(parts, copy);
        Assert.All(parts.Zip(copy), pair => Assert.Same(pair.First, pair.Second));
    }

    [Fact]
    public void Documents_are_copied_and_still_work()
    {
        (XElement Xml, JsonNode Json, StringBuilder Text) original = (XElement.Parse("<a><b/></a>"), JsonNode.Parse("""{"a":[1]}"""), new("a"));

        var copy = Copy(original);
        copy.Xml.Element("b").Remove();
        copy.Json["a"].AsArray().Add(2);
        copy.Text.Append('b');

        Assert.Equal((false, """{"a":[1,2]}""", "ab"), (copy.Xml.HasElements, copy.Json.ToJsonString(), copy.Text.ToString()));
        Assert.Equal((true, """{"a":[1]}""", "a"), (original.Xml.HasElements, original.Json.ToJsonString(), original.Text.ToString()));
    }

    [Fact]
    public void A_copy_has_caches_of_its_own()
    {
        var original = new Square { Side = 2 };
        Assert.Equal(4, original.Area);

        Square copy = Copy(original);
        copy.Side = 3;

        Assert.Equal((4, 9), (original.Area, copy.Area));
    }

    [Fact]
    public void A_part_that_cannot_be_copied_is_named()
    {
        using var stream = new MemoryStream();

        Assert.StartsWith(
            "Copier sets CopyResult, but its result cannot be copied: MemoryStream owns a resource.",
            Assert.Throws<NotSupportedException>(() => Copy(new Box(stream))).Message);
        Assert.Contains("Task<int> is a task", Assert.Throws<NotSupportedException>(() => Copy(new Box(Task.FromResult(1)))).Message);
    }

    private static T Copy<T>(T value) => Memo.Of(() => value, Copying)();

    private static void AssertReached<T>(Func<Node, T> wrap, Func<T, Node> unwrap)
    {
        var node = new Node(1);
        Node copy = unwrap(Copy(wrap(node)));

        Assert.Equal(1, copy.Value++);
        Assert.Equal(1, node.Value);
    }

    private static void AssertKeysFound<TTable>(Func<Node[], TTable> fill, Func<TTable, Node, bool> finds)
    {
        Node[] keys = [.. Enumerable.Range(0, 40).Select(value => new Node(value))];
        TTable table = fill(keys);

        (Node[] copiedKeys, TTable copiedTable) = Copy((keys, table));

        Assert.NotSame(keys[0], copiedKeys[0]);
        Assert.All(copiedKeys, key => Assert.True(finds(copiedTable, key)));
        Assert.All(keys, key => Assert.True(finds(table, key)));
    }

    [Memoize(CopyResult = true)]
    private List<int> Numbers()
    {
        _runs++;
        return [1];
    }

    [Memoize(CopyResult = true)]
    private Task<List<int>> NumbersAsync()
    {
        _runs++;
        return Task.FromResult<List<int>>([1]);
    }

    private sealed record Box(object Content);

    private sealed partial class Square
    {
        public int Side { get; set; }

        [Memoize]
        public int Area => Side * Side;
    }
}
