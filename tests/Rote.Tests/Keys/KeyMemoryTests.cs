using System.Collections.Frozen;
using System.Collections.Immutable;
using System.Runtime.CompilerServices;

namespace Rote.Tests.Keys;

[CollectionDefinition(DisableParallelization = true)]
[Collection(typeof(KeyMemoryTests))]
public partial class KeyMemoryTests
{
    [Fact]
    public void A_hit_allocates_nothing_for_collections_tuples_and_records()
    {
        AssertHitIsFree(new int[64]);
        AssertHitIsFree(new double[100_000]);
        AssertHitIsFree(new int[2, 3]);
        AssertHitIsFree(new[] { new[] { "a", null } });
        AssertHitIsFree(new object[] { 1, "a", 2.0, DayOfWeek.Monday, (1, "b") });
        AssertHitIsFree(Enumerable.Range(0, 2000).Select(n => $"{n}").ToList());
        AssertHitIsFree<IReadOnlyList<int>>(new List<int> { 1 });
        AssertHitIsFree<IEnumerable<int>>(new[] { 1 });
        AssertHitIsFree(ImmutableArray.Create<int?>(1, null));
        AssertHitIsFree("text".AsMemory());
        AssertHitIsFree<DateTimeOffset?>(DateTimeOffset.UnixEpoch);
        AssertHitIsFree(("a", 1, new Reading(1, 2)));
        AssertHitIsFree<Order>(new RushOrder(1, [2], 3));
        AssertHitIsFree((new Sku("a"), new Version(1, 2), new Widget()));
        AssertHitIsFree(Enumerable.Range(0, 1000).ToHashSet());
        AssertHitIsFree(FrozenSet.Create(StringComparer.OrdinalIgnoreCase, "a", "b"));
        AssertHitIsFree(Enumerable.Range(0, 100).ToDictionary(n => $"{n}", n => new[] { n }));
    }

    [Fact]
    public void A_hit_allocates_nothing_for_spans_params_and_comparisons()
    {
        object[] boxes = [1, "a"];

        Assert.Equal(0, AllocatedByHits(() => Spans("text", boxes.Length, 2, 3)));
        Assert.Equal(0, AllocatedByHits(() => Boxes(boxes)));
        Assert.Equal(0, AllocatedByHits(() => Compared("a", "b")));
    }

    [Theory]
    [InlineData("NotInKey")]
    [InlineData("KeyBy")]
    [InlineData("template")]
    [InlineData("async")]
    [InlineData("contents")]
    [InlineData("probe")]
    public void An_argument_that_the_key_does_not_need_is_not_kept(string kind)
    {
        WeakReference argument = CallAndDrop(kind);
        GC.Collect();

        Assert.False(argument.IsAlive);
        GC.KeepAlive(this);
    }

    private static long AllocatedByHits(Func<int> call)
    {
        // The first calls miss, fill the pools and have reflection compile its stubs.
        for (int warmUp = 0; warmUp < 5; warmUp++)
        {
            call();
        }

        long before = GC.GetAllocatedBytesForCurrentThread();
        call();
        return GC.GetAllocatedBytesForCurrentThread() - before;
    }

    private static int SizeOf(Widget widget) => widget.Size;

    private void AssertHitIsFree<T>(T value) => Assert.Equal((typeof(T), 0), (typeof(T), AllocatedByHits(() => Any(value))));

    [MethodImpl(MethodImplOptions.NoInlining)]
    private WeakReference CallAndDrop(string kind)
    {
        var widget = new Widget();
        List<int> list = [1];
        _ = kind switch
        {
            "NotInKey" => Ignoring(1, widget),
            "KeyBy" => BySize(widget),
            "template" => Templated(widget),
            "async" => IgnoringAsync(1, widget).Result,
            "contents" => Any(new HashSet<List<int>> { list }),
#pragma warning disable ROTE100 // The key is meant to hold an object by reference.
            _ => Memo.Of((Widget _) => 0, new MemoOptions { MaxSize = 0 })(widget),
#pragma warning restore ROTE100
        };
        return new WeakReference(kind == "contents" ? list : widget);
    }

    [Memoize]
    private int Any<T>(T value) => 0;

    [Memoize]
    private int Spans(ReadOnlySpan<char> text, params ReadOnlySpan<int> numbers) => 0;

    [Memoize]
    private int Boxes(params object[] values) => 0;

    [Memoize]
    private int Compared([KeyBy(StringComparison.OrdinalIgnoreCase)] string a, [KeyBy(StringComparison.CurrentCulture)] string b) => 0;

    [Memoize]
    private int Ignoring(int id, [NotInKey] Widget widget) => id;

    [Memoize]
    private Task<int> IgnoringAsync(int id, [NotInKey] Widget widget) => Task.FromResult(id);

    [Memoize]
    private int BySize([KeyBy(nameof(SizeOf))] Widget widget) => widget.Size;

    [Memoize(Key = "{widget.Size}")]
    private int Templated(Widget widget) => widget.Size;
}
