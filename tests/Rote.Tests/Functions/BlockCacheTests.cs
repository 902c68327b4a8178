using Microsoft.Extensions.Time.Testing;

namespace Rote.Tests.Functions;

public sealed class BlockCacheTests : IDisposable
{
    private readonly FakeTimeProvider _clock = new();
    private readonly IDisposable _isolation;

    public BlockCacheTests() => _isolation = Memo.Isolate(settings => settings.Clock = _clock);

    public void Dispose() => _isolation.Dispose();

    [Fact]
    public async Task Every_overload_shares_one_entry_for_each_kind_of_key()
    {
        await AssertShared(n => n);
        await AssertShared(n => n == 0 ? null : $"key {n}");
        await AssertShared(n => ("page", n));
        await AssertShared(n => new List<int> { 1, n });

        static async Task AssertShared<TKey>(Func<int, TKey> key)
        {
            var cache = new MemoCache<TKey, int>();
            Func<int, int, Task<int>>[] overloads =
            [
                (n, value) => Task.FromResult(cache.GetOrAdd(key(n), _ => value)),
                (n, value) => Task.FromResult(cache.GetOrAdd(key(n), static (_, state) => state, value)),
                (n, value) => cache.GetOrAddAsync(key(n), (_, _) => Task.Run(() => value)).AsTask(),
                (n, value) => cache.GetOrAddAsync(key(n), async (_, _) => await Task.Run(() => value)).AsTask(),
                (n, value) => cache.GetOrAddAsync(key(n), static (_, state, _) => Task.FromResult(state), value).AsTask(),
                (n, value) => cache.GetOrAddAsync(key(n), static (_, state, _) => new ValueTask<int>(state), value).AsTask(),
            ];

            for (int n = 0; n < overloads.Length; n++)
            {
                Assert.Equal(n + 100, await overloads[n](n, n + 100));
                Assert.All(await Task.WhenAll(overloads.Select(call => call(n, -1))), result => Assert.Equal(n + 100, result));
                Assert.True(cache.For(key(n)).Remove());
                Assert.Equal(-2, await overloads[n](n, -2));
            }
        }
    }

    [Fact]
    public void The_block_gets_the_key()
    {
        var cache = new MemoCache<(string Page, int Number), string>();

        Assert.Equal("home1", cache.GetOrAdd(("home", 1), key => key.Page + key.Number));
        Assert.Equal("home2!", cache.GetOrAdd(("home", 2), (key, end) => key.Page + key.Number + end, "!"));
    }

    [Fact]
    public void The_cache_is_its_own_handle()
    {
        var cache = new MemoCache<string, int>();

        cache.GetOrAdd("a", _ => 1);

        Assert.Equal("MemoCache<string, int>", cache.Name);
        Assert.Equal(new("MemoCache(key: \"a\")", 1), Assert.Single(cache.Entries));
        Assert.Contains(cache, Memo.Caches);
    }

    [Fact]
    public async Task Tags_name_the_key_however_the_entry_was_stored()
    {
        var cache = new MemoCache<(string, int), int>(new MemoOptions { Tags = ["page:{key.Item1}"] });
        cache.GetOrAdd(("home", 1), _ => 1);
        await cache.GetOrAddAsync(("home", 2), (_, _) => Task.FromResult(2));
        cache.For(("home", 3)).Set(3);
        cache.For(("help", 1)).Set(4);

        Memo.Invalidate("page:home");

        Assert.Equal(4, Assert.Single(cache.Entries).Value);
    }

    [Fact]
    public async Task Timeout_applies_to_async_blocks_and_refuses_others()
    {
        var cache = new MemoCache<int, int>(new MemoOptions { Timeout = TimeSpan.FromSeconds(1) });
        Task<int> call = cache.GetOrAddAsync(1, (_, _) => new TaskCompletionSource<int>().Task).AsTask();

        _clock.Advance(TimeSpan.FromSeconds(1));

        await Assert.ThrowsAsync<TimeoutException>(() => call);
        Assert.Contains("GetOrAddAsync", Assert.Throws<InvalidOperationException>(() => cache.GetOrAdd(2, key => key)).Message);
    }

    [Fact]
    public async Task An_async_block_sees_the_key_as_it_was_at_the_call()
    {
        var cache = new MemoCache<List<int>, int>();
        var gate = new TaskCompletionSource();
        List<int> list = [1, 2];

        ValueTask<int> call = cache.GetOrAddAsync(list, async (key, _) =>
        {
            await gate.Task;
            return key.Sum();
        });
        list.Add(100);
        gate.SetResult();

        Assert.Equal(3, await call);
    }

    [Fact]
    public void A_lazy_key_is_enumerated_once_and_found_by_For()
    {
        var cache = new MemoCache<IEnumerable<int>, int>();
        int produced = 0;
        IEnumerable<int> lazy = Enumerable.Range(1, 3).Where(_ => ++produced > 0);

        Assert.Equal((6, 3), (cache.GetOrAdd(lazy, key => key.Sum()), produced));
        Assert.True(cache.For(lazy).Exists);
    }
}
