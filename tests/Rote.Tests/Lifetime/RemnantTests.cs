using Microsoft.Extensions.Time.Testing;
using Rote.Tests.Support;

namespace Rote.Tests.Lifetime;

/// <summary>What is left in a cache after most of it has gone.</summary>
public sealed class RemnantTests : Suite
{
    [Fact]
    public void The_few_results_that_outlive_many_are_still_found_and_still_expire()
    {
        using var rig = new Rig(Way.MemoOf, isAsync: false);
        var cache = new MemoCache<int, int>(new MemoOptions { ExpireAfter = Seconds(10) });
        Enumerable.Range(0, 1000).ToList().ForEach(key => cache.For(key).Set(key));
        rig.Advance(5);
        int[] renewed = [3, 500, 999];
        Array.ForEach(renewed, key => cache.For(key).Set(-key));

        rig.Advance(5);
        Assert.All(renewed, key => Assert.Equal(-key, cache.GetOrAdd(key, _ => 0)));
        Assert.Equal(3, cache.Stats.Count);

        rig.Advance(5);
        Assert.Equal(0, cache.Stats.Count);
    }

    [Fact]
    public void A_scope_that_has_ended_leaves_no_timer_on_its_clock()
    {
        var clock = new TimerKeepingClock();
        using (Memo.Isolate(settings => settings.Clock = clock))
        {
            new MemoCache<int, int>(new MemoOptions { ExpireAfter = Seconds(10) }).For(1).Set(1);
        }

        // Only a disposed timer refuses a change.
        Assert.False(Assert.Single(clock.Timers).Change(Seconds(1), Seconds(1)));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Results_dropped_during_a_recursion_past_the_default_bound_stay_dropped(bool clears)
    {
        using var scope = Memo.Isolate();
        var cache = new MemoCache<int, int>();

        cache.GetOrAdd(-1, _ =>
        {
            int sum = Enumerable.Range(0, 10_100).Sum(key => cache.GetOrAdd(key, _ => 1));
            Action drop = clears ? cache.Clear : () => cache.For(10_050).Remove();
            drop();
            return sum;
        });

        Assert.False(cache.For(10_050).Exists);
        Assert.Equal(clears ? (0, 0) : (10_000, 100), (cache.Stats.Count, cache.Stats.Evictions));
    }

    [Fact]
    public void Results_that_a_recursion_held_past_the_default_bound_are_evicted_like_any_other()
    {
        using var scope = Memo.Isolate();
        var cache = new MemoCache<int, int>();
        cache.GetOrAdd(-1, _ => Enumerable.Range(0, 10_100).Sum(key => cache.GetOrAdd(key, _ => 1)));

        Enumerable.Range(-1, 10_101).ToList().ForEach(key => cache.For(key).Remove());
        Enumerable.Range(0, 10_000).ToList().ForEach(key => cache.For(key).Set(key));
        Assert.Equal((10_000, 101), (cache.Stats.Count, cache.Stats.Evictions));

        cache.For(-1).Set(0);
        Assert.Equal((10_000, 102), (cache.Stats.Count, cache.Stats.Evictions));
    }

    private sealed class TimerKeepingClock : FakeTimeProvider
    {
        public List<ITimer> Timers { get; } = [];

        public override ITimer CreateTimer(TimerCallback callback, object state, TimeSpan dueTime, TimeSpan period)
        {
            Timers.Add(base.CreateTimer(callback, state, dueTime, period));
            return Timers[^1];
        }
    }
}
