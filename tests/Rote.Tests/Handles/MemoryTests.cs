using System.Runtime.CompilerServices;
using Rote.Tests.Support;

namespace Rote.Tests.Handles;

[Collection(nameof(Alone))]
public sealed partial class MemoryTests
{
    [Fact]
    public void Hits_allocate_nothing()
    {
        var instance = new Owner();
        void CallAll()
        {
            _ = (Plain(1, "a"), Expiring(1), instance.Self, instance.Wrap(1));
            Assert.True(Tasked(1000).IsCompletedSuccessfully & IsDone(ValueTasked(1000)));
        }

        static bool IsDone(ValueTask<int> task) => task.IsCompletedSuccessfully;

        CallAll();
        CallAll();
        long before = GC.GetAllocatedBytesForCurrentThread();
        CallAll();

        Assert.Equal(0, GC.GetAllocatedBytesForCurrentThread() - before);
    }

    [Fact]
    public void Distinct_keys_tags_and_dependencies_leave_memory_flat()
    {
        using var scope = Memo.Isolate();
        var options = new MemoOptions { MaxSize = 1000, ExpireAfter = TimeSpan.FromDays(1), TrackDependencies = true };
        var price = Memo.Of((int id) => id, options: options with { Tags = ["price:{id}"] });
        var page = Memo.Of((int id) => price(id) + price(0), options: options);
        long MemoryAfter(int from, int to)
        {
            for (int id = from; id < to; id++)
            {
                page(id);
                Memo.Invalidate($"absent:{id}");
            }

            return GC.GetTotalMemory(forceFullCollection: true);
        }

        long warm = MemoryAfter(0, 30_000);

        Assert.InRange(MemoryAfter(30_000, 330_000) - warm, long.MinValue, 1_000_000);
        GC.KeepAlive(page);
    }

    [Fact]
    public void Short_lived_instances_with_tags_and_expiry_leave_memory_flat()
    {
        static long MemoryAfter(int rounds)
        {
            for (int i = 0; i < rounds * 2000; i++)
            {
                new Owner().Wrap(i);
                if (i % 2000 == 0)
                {
                    GC.Collect();
                }
            }

            return GC.GetTotalMemory(forceFullCollection: true);
        }

        long warm = MemoryAfter(5);

        Assert.InRange(MemoryAfter(25) - warm, long.MinValue, 5_000_000);
    }

    [Fact]
    public void Neither_tags_nor_expiry_nor_listing_keep_an_instance_alive()
    {
        var instance = Abandon(owner => (owner.Self, owner.Wrap(1), Memo.Caches.Count), out _);

        Soon.Collected(instance);
    }

    [Fact]
    public void A_handle_does_not_keep_its_instance_alive()
    {
        var instance = Abandon(owner => owner.Twice(2) == 4 ? owner.TwiceCache : null, out object handle);

        Soon.Collected(instance);
        Assert.Equal(4, Assert.Single(((MemoCache)handle).Entries).Value);
    }

    [Fact]
    public void A_context_captured_by_a_body_does_not_keep_its_cache_alive()
    {
        ExecutionContext captured = null;
        var result = Abandon(owner => new MemoCache<int, Owner>().GetOrAdd(1, _ => (captured = ExecutionContext.Capture()) is null ? null : owner) is null, out _);

        Soon.Collected(result);
        GC.KeepAlive(captured);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static WeakReference Abandon<T>(Func<Owner, T> use, out object handle)
    {
        var owner = new Owner();
        handle = use(owner) as MemoCache;
        return new WeakReference(owner);
    }

    [Memoize(MaxSize = 10)]
    private static string Plain(int number, string text) => text + number;

    [Memoize(ExpireAfter = "1h")]
    private static int Expiring(int number) => number;

    [Memoize]
    private static Task<int> Tasked(int number) => Task.FromResult(number);

    [Memoize]
    private static ValueTask<int> ValueTasked(int number) => new(number);

    private sealed partial class Owner
    {
        [Memoize]
        public Owner Self => this;

        [Memoize(ExpireAfter = "1d", Tags = ["owner:{id}"])]
        public Tuple<Owner, int> Wrap(int id) => new(this, id);

        [Memoize]
        public int Twice(int number) => number * 2;
    }
}
