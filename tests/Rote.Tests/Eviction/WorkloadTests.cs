namespace Rote.Tests.Eviction;

/// <summary>The hash seed differs between runs and moves these ratios a little, so each bound leaves room.</summary>
public class WorkloadTests
{
    private const int Size = 500;
    private const int Length = 60_000;

    private readonly Random _random = new(1);
    private readonly Func<int, int> _function = Memo.Of((int key) => key, options: new MemoOptions { MaxSize = Size });

    [Fact]
    public void A_scan_leaves_the_working_set_in_place()
    {
        HitRatio(4000, i => i % 400);

        HitRatio(Length, i => 1000 + i);

        Assert.InRange(HitRatio(400, i => i), 0.95, 1);
    }

    [Theory]
    [InlineData(520)]
    [InlineData(1000)]
    [InlineData(5000)]
    public void A_loop_larger_than_the_cache_hits_on_most_of_what_fits(int loop) =>
        Assert.InRange(HitRatio(Length, i => i % loop), 0.8 * Size / loop, 1);

    [Fact]
    public void Old_favourites_give_way_to_a_new_working_set()
    {
        HitRatio(Length, _ => _random.Next(Size));

        HitRatio(10 * Size, _ => Size + _random.Next(400));

        Assert.InRange(HitRatio(Size, _ => Size + _random.Next(400)), 0.95, 1);
    }

    [Theory]
    [InlineData(20)]
    [InlineData(100)]
    [InlineData(180)]
    public void Keys_used_just_twice_hit_the_second_time(int lag) =>
        Assert.InRange(HitRatio(Length, i => (i / 2) - (i % 2 * lag)), 0.46, 0.5);

    [Fact]
    public void A_sliding_working_set_hits_nearly_as_often_as_it_can() =>
        Assert.InRange(HitRatio(Length, i => (i / 10) + _random.Next(300)), 0.86, 0.9);

    [Fact]
    public void Popular_keys_are_kept_among_many_rare_ones()
    {
        // A key's chance falls as 1/n. An LRU hits 51%, and knowing the chances would hit 63%.
        double ratio = HitRatio(Length, _ => (int)Math.Pow(20_000, _random.NextDouble()));

        Assert.InRange(ratio, 0.55, 0.63);
    }

    [Fact]
    public void A_cache_that_has_learnt_recency_can_still_learn_a_loop()
    {
        HitRatio(Length, i => -1 - (i / 10) - _random.Next(400));

        Assert.InRange(HitRatio(Length, i => i % 700), 0.5, 1);
    }

    private double HitRatio(int calls, Func<int, int> keyAt)
    {
        MemoCache cache = Memo.CacheOf(_function);
        long before = cache.Stats.Hits;
        for (int i = 0; i < calls; i++)
        {
            _function(keyAt(i));
        }

        return (double)(cache.Stats.Hits - before) / calls;
    }
}
