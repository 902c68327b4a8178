using Microsoft.Extensions.Time.Testing;
using Rote.Tests.Support;

namespace Rote.Tests.Handles;

[Collection(nameof(Alone))]
public sealed partial class ProcessTests : IDisposable
{
    private const string Name = "process";

    public void Dispose()
    {
        Memo.Configure(settings =>
        {
            (settings.Clock, settings.OnCall) = (TimeProvider.System, null);
            settings.Overrides.Clear();
        });
    }

    [Fact]
    public void A_new_bound_trims_a_cache_in_use_and_a_new_lifetime_empties_it()
    {
        var cache = new MemoCache<int, int>(new MemoOptions { Name = Name, MaxSize = Memo.Unbounded });
        Enumerable.Range(0, 100).ToList().ForEach(key => cache.For(key).Set(key));

        Memo.Configure(settings => settings.Overrides[Name] = new MemoOptions { MaxSize = 10 });
        Assert.Equal((10, 90), (cache.Stats.Count, cache.Stats.Evictions));
        Assert.All(cache.Entries, entry => Assert.True(cache.For((int)entry.Value).Exists));

        Memo.Configure(settings => settings.Overrides[Name].ExpireAfter = TimeSpan.FromHours(1));
        Assert.Equal((0, 10), (cache.Stats.Count, cache.Stats.MaxSize));
    }

    [Fact]
    public void A_new_clock_drops_only_the_results_that_the_old_one_timed()
    {
        MemoCache<int, int> timed = new(new MemoOptions { ExpireAfter = TimeSpan.FromHours(1) }), plain = new();
        timed.For(1).Set(1);
        plain.For(1).Set(1);

        Memo.Configure(settings => settings.Clock = new FakeTimeProvider());

        Assert.Equal((false, true), (timed.For(1).Exists, plain.For(1).Exists));
    }

    [Fact]
    public void OnCall_hears_of_hits_on_results_stored_before_it_was_set()
    {
        var counter = new Counter();
        var twice = Memo.Of((int x) => x * 2);
        _ = (counter.Value, twice(1));
        List<bool> hits = [];

        Memo.Configure(settings => settings.OnCall = call => hits.Add(call.IsHit));

        Assert.Equal((1, 2), (counter.Value, twice(1)));
        Assert.Equal([true, true], hits);
    }

    [Fact]
    public void A_parameterless_member_keeps_its_result_and_counts_when_its_handle_appears()
    {
        var counter = new Counter();

        Assert.Equal((1, 1, 1), (counter.Value, counter.Value, counter.Value));
        Assert.Contains(Memo.Caches, cache => cache.Name == "counter");
        Assert.Equal((2, 1, 1), (counter.ValueCache.Stats.Hits, counter.ValueCache.Stats.Misses, counter.ValueCache.Stats.Count));
        Assert.True(counter.ValueCache.For().Remove());
        Assert.Equal(2, counter.Value);
    }

    [Fact]
    public void A_parameterless_member_obeys_ClearAll_overrides_scopes_and_dependents()
    {
        Counter cleared = new(), overridden = new(), scoped = new(), used = new();
        _ = cleared.Value;
        Memo.ClearAll();
        Assert.Equal((2, 2), (cleared.Value, cleared.Value));

        _ = (scoped.Value, used.Value, overridden.Value);
        using (Memo.Isolate())
        {
            Assert.Equal(2, scoped.Value);
        }

        Assert.Equal(1, scoped.Value);
        var dependent = Memo.Of(() => used.Value, options: new MemoOptions { TrackDependencies = true });
        dependent();
        used.ValueCache.Clear();
        Assert.Equal(2, dependent());

        Memo.Configure(settings => settings.Overrides["counter"] = new MemoOptions { MaxSize = 0 });
        Assert.Equal((2, 3), (overridden.Value, overridden.Value));
    }

    [Fact]
    public void The_only_instance_of_a_parameterless_member_is_listed_once()
    {
        var counter = new Counter();

        Assert.Equal(1, counter.Other);
        Assert.Equal(1, Memo.Caches.Single(cache => cache.Name == "other").Stats.Misses);
        Assert.Same(counter.OtherCache, Memo.Caches.Single(cache => cache.Name == "other"));
    }

    private sealed partial class Counter
    {
        private int _runs;

        [Memoize(Name = "other")]
        public int Other => ++_runs;

        [Memoize(Name = "counter")]
        public int Value => ++_runs;
    }
}
