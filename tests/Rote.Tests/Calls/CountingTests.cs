using Rote.Tests.Support;

namespace Rote.Tests.Calls;

// The expected counts are those of CPython's tests for functools.lru_cache.
public sealed partial class CountingTests : Suite
{
    [Fact]
    public void Recursive_fib_counts_like_lru_cache()
    {
        using var scope = Memo.Isolate();
        var fib = Memo.Recursive<int, long>((self, n) => n < 2 ? n : self(n - 1) + self(n - 2));

        for (int n = 0; n < 16; n++)
        {
            Assert.Equal(fib(n), Fib(n));
        }

        Assert.All([FibCache.Stats, Memo.CacheOf(fib).Stats], stats => Assert.Equal((28, 16, 16), (stats.Hits, stats.Misses, stats.Count)));
    }

    [Theory]
    [MemberData(nameof(All))]
    public async Task Five_equal_calls_count_by_the_bound(Way way, bool isAsync)
    {
        foreach (var (maxSize, expected) in new[] { (0, (0L, 5L, 0L)), (1, (4L, 1L, 1L)) })
        {
            using var rig = new Rig(way, isAsync, new MemoOptions { MaxSize = maxSize });
            for (int i = 0; i < 5; i++)
            {
                await rig.Call();
            }

            Assert.Equal(expected, rig.Subject.Counts);
        }
    }

    [Theory]
    [MemberData(nameof(All))]
    public async Task A_repeat_hits_and_Clear_keeps_the_counters(Way way, bool isAsync)
    {
        using var rig = new Rig(way, isAsync);

        Assert.Equal(["10#1", "20#2", "10#1"], [await rig.Call(10), await rig.Call(20), await rig.Call(10)]);
        Assert.Equal((1, 2, 2), rig.Subject.Counts);

        rig.Subject.Cache.Clear();
        Assert.Equal((1, 2, 0), rig.Subject.Counts);
        Assert.Equal("10#3", await rig.Call(10));
    }

    [Theory]
    [InlineData(11)]
    [InlineData(100_000)]
    public async Task Threads_with_their_own_keys_are_counted_exactly(int calls)
    {
        var square = Memo.Of((int x) => x * x);

        await Task.WhenAll(Enumerable.Range(0, 5).Select(key => Soon.OnThread(() => Enumerable.Range(0, calls).Sum(_ => square(key)))));

        var stats = Memo.CacheOf(square).Stats;
        Assert.Equal((5L * (calls - 1), 5, 5), (stats.Hits, stats.Misses, stats.Count));
    }

    [Theory]
    [MemberData(nameof(All))]
    public async Task Null_is_stored_like_any_result(Way way, bool isAsync)
    {
        using var rig = new Rig(way, isAsync);
        rig.NextRun(null, () => { });

        Assert.Null(await rig.Call());
        Assert.Null(await rig.Call());
        Assert.Equal(1, rig.Subject.Runs);
    }

    [Theory]
    [MemberData(nameof(All))]
    public async Task The_bound_holds_and_the_newest_entry_is_kept(Way way, bool isAsync)
    {
        using var rig = new Rig(way, isAsync, new MemoOptions { MaxSize = 7 });

        for (int key = 0; key < 100; key++)
        {
            Assert.Equal(await rig.Call(key), await rig.Call(key));
        }

        Assert.Equal(new MemoStats { Hits = 100, Misses = 100, Count = 7, MaxSize = 7, Evictions = 93 }, rig.Subject.Cache.Stats);
    }

    [Theory]
    [MemberData(nameof(All))]
    public async Task Time_saved_is_the_mean_miss_for_each_hit(Way way, bool isAsync)
    {
        using var rig = new Rig(way, isAsync);
        rig.NextRun("slow", () => rig.Advance(2));

        await Task.WhenAll(rig.Call(), rig.Call(), rig.Call(), rig.Call());

        var stats = rig.Subject.Cache.Stats;
        Assert.Equal((Seconds(2), Seconds(6), 0.75), (stats.TimeSpent, stats.TimeSaved, stats.HitRatio));
    }

    [Fact]
    public void Recursive_calls_are_not_timed_twice()
    {
        using var rig = new Rig(Way.MemoOf, isAsync: false);
        var countdown = Memo.Recursive<int, int>((self, n) =>
        {
            rig.Advance(1);
            return n == 0 ? 0 : self(n - 1);
        });

        countdown(9);

        Assert.Equal(Seconds(10), Memo.CacheOf(countdown).Stats.TimeSpent);
    }

    [Memoize(MaxSize = Memo.Unbounded)]
    private static long Fib(int n) => n < 2 ? n : Fib(n - 1) + Fib(n - 2);
}
