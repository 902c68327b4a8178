using System.Runtime.CompilerServices;

namespace Rote.Tests.Functions;

[CollectionDefinition(DisableParallelization = true)]
[Collection(typeof(FunctionMemoryTests))]
public class FunctionMemoryTests
{
    [Fact]
    public void A_hit_allocates_nothing()
    {
        int[] numbers = [1, 2, 3];
        var scalars = Memo.Of((int a, int b) => a + b);
        var text = Memo.Of((string a, long b, CancellationToken _) => Task.FromResult(a + b));
        var valueTask = Memo.Of((Guid a) => new ValueTask<Guid>(a));
        var packed = Memo.Of((int[] a, [NotInKey] int b, [KeyBy(StringComparison.OrdinalIgnoreCase)] string c) => a.Length);
        var keyed = Memo.Of((int[] a) => a.Length, key: a => a[0]);
        var recursive = Memo.Recursive<int, int>((self, n) => n == 0 ? 0 : self(n - 1));
        var block = new MemoCache<(string, int), int>();
        var asyncBlock = new MemoCache<string, int>();

        Assert.Equal(0, Allocated(() => scalars(1, 2)));
        Assert.Equal(0, Allocated(() => text("a", 2, default)));
        Assert.Equal(0, Allocated(() => valueTask(Guid.Empty)));
        Assert.Equal(0, Allocated(() => packed(numbers, 2, "c")));
        Assert.Equal(0, Allocated(() => keyed(numbers)));
        Assert.Equal(0, Allocated(() => recursive(3)));
        Assert.Equal(0, Allocated(() => block.GetOrAdd(("a", 1), static (_, state) => state.Length, numbers)));
        Assert.Equal(0, Allocated(() => asyncBlock.GetOrAddAsync("a", static (_, state, _) => Task.FromResult(state), 1)));
    }

    [Theory]
    [InlineData("Of")]
    [InlineData("Recursive")]
    [InlineData("Dynamic")]
    [InlineData("MemoCache")]
    public void A_dropped_function_is_collected_with_its_cache_and_what_it_captured(string kind)
    {
        WeakReference[] dropped = UseAndDrop(kind, new MemoOptions { ExpireAfter = TimeSpan.FromHours(1), Tags = ["dropped:{0}"] });

        for (int i = 0; i < 3; i++)
        {
            GC.Collect();
            GC.WaitForPendingFinalizers();
        }

        Assert.All(dropped, reference => Assert.False(reference.IsAlive));
    }

    private static long Allocated<T>(Func<T> call)
    {
        // The least of a few rounds, because the first call is a miss and the runtime may allocate while it compiles.
        return Enumerable.Range(0, 5).Min(_ =>
        {
            long before = GC.GetAllocatedBytesForCurrentThread();
            for (int i = 0; i < 100; i++)
            {
                call();
            }

            return GC.GetAllocatedBytesForCurrentThread() - before;
        });
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static WeakReference[] UseAndDrop(string kind, MemoOptions options)
    {
        int[] captured = [1, 2, 3];
        Func<int, object> body = n => new string('x', captured[n]);
        var block = new MemoCache<int, object>(options);
        var bound = new DynamicFunction(body, options);
        Func<int, object> function = kind == "Of" ? Memo.Of(body, options) : Memo.Recursive<int, object>((_, n) => body(n), options);
        (object result, MemoCache cache) = kind switch
        {
            "Dynamic" => (bound.Invoke([1]), bound.Cache),
            "MemoCache" => (block.GetOrAdd(1, body), block),
            _ => (function(1), Memo.CacheOf(function)),
        };

        Assert.Contains(cache, Memo.Caches);
        return [new(captured), new(result), new(cache)];
    }
}
