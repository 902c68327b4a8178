using CsCheck;
using Rote.Tests.Fuzz;

namespace Rote.Tests.Eviction;

public class BoundTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(16)]
    [InlineData(17)]
    [InlineData(18)]
    [InlineData(100)]
    public void The_bound_holds_and_the_newest_entry_stays_whatever_is_called_or_removed(int maxSize)
    {
        var cache = new MemoCache<int, int>(new MemoOptions { MaxSize = maxSize });
        long removed = 0;

        foreach ((int key, int dice) in Seeded.Samples(Gen.Select(Gen.Int[0, 3 * maxSize], Gen.Int[0, 999]), 20_000))
        {
            if (dice == 0)
            {
                removed += cache.Stats.Count;
                cache.Clear();
            }
            else if (dice < 100)
            {
                removed += cache.For(key).Remove() ? 1 : 0;
            }
            else
            {
                Assert.Equal(~key, cache.GetOrAdd(key, key => ~key));
                Assert.True(cache.For(key).Exists);
            }

            MemoStats stats = cache.Stats;
            Assert.InRange(stats.Count, 0, maxSize);
            Assert.Equal(stats.Misses, stats.Count + stats.Evictions + removed);
        }

        Assert.Equal(cache.Stats.Count, cache.Entries.Count);
    }

    [Fact]
    public void The_bound_holds_as_sizes_swing_the_count_between_one_and_hundreds()
    {
        const int MaxSize = 300;
        var cache = new MemoCache<int, int>(new MemoOptions { MaxSize = MaxSize });

        foreach (int key in Seeded.Samples(Gen.Int[1, 900], 5000))
        {
            cache.GetOrAdd(key, key =>
            {
                int size = key % 300 == 0 ? key / 3 : 1;
                Memo.Current.Size(size);
                return size;
            });

            Assert.True(cache.For(key).Exists);
            if (key % 20 == 0)
            {
                Assert.InRange(cache.Entries.Sum(entry => (int)entry.Value!), 1, MaxSize);
            }
        }
    }

    [Fact]
    public void Nothing_is_evicted_while_there_is_room()
    {
        var cache = new MemoCache<int, int>(new MemoOptions { MaxSize = 1000 });

        for (int key = 0; key < 1000; key++)
        {
            cache.GetOrAdd(key, key => key);
        }

        Assert.Equal((1000, 0), (cache.Stats.Count, cache.Stats.Evictions));
    }

    [Fact]
    public void The_bound_holds_after_threads_have_raced_to_evict()
    {
        Func<int, int> negate = Memo.Of((int n) => -n, options: new MemoOptions { MaxSize = 50 });

        Parallel.For(0, 100_000, i => Assert.Equal(-(i % 211), negate(i % 211)));

        MemoStats stats = Memo.CacheOf(negate).Stats;
        Assert.Equal((50, 100_000, stats.Misses - 50), (stats.Count, stats.Hits + stats.Misses, stats.Evictions));
    }
}
