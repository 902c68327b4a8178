using Rote.Tests.Support;

namespace Rote.Tests.Handles;

public sealed partial class SettingsTests
{
    [Fact]
    public async Task Parallel_scopes_have_their_own_entries_and_the_outer_ones_return()
    {
        using var outer = Memo.Isolate();
        Guid before = Token(1);
        using var barrier = new Barrier(2);

        Guid[] inner = await Task.WhenAll(Enumerable.Range(0, 2).Select(_ => Soon.OnThread(() =>
        {
            using var scope = Memo.Isolate();
            Assert.Empty(Memo.Caches);
            Guid mine = Token(1);
            barrier.SignalAndWait();
            Assert.Equal((mine, 1, 1), (Token(1), TokenCache.Stats.Hits, TokenCache.Stats.Misses));
            Memo.ClearAll();
            return mine;
        })));

        Assert.Equal(3, inner.Append(before).Distinct().Count());
        Assert.Equal(before, Token(1));
        Assert.Same(TokenCache, Assert.Single(Memo.Caches));
    }

    [Fact]
    public void A_scope_inherits_settings_and_disposing_twice_is_harmless()
    {
        using var outer = Memo.Isolate(settings => settings.Overrides[" TOKEN "] = new MemoOptions { MaxSize = 3 });
        var inner = Memo.Isolate();
        Guid first = Token(1);
        Assert.Equal(3, TokenCache.Stats.MaxSize);

        inner.Dispose();
        inner.Dispose();

        Assert.NotEqual(first, Token(1));
        Assert.Equal(1, TokenCache.Stats.Misses);
    }

    [Fact]
    public void OnCall_hears_of_hits_and_misses_but_not_of_its_own_calls()
    {
        List<MemoCall> calls = [];
        List<Exception> errors = [];
        using var scope = Memo.Isolate(settings =>
        {
            settings.Clock = new Microsoft.Extensions.Time.Testing.FakeTimeProvider { AutoAdvanceAmount = TimeSpan.FromSeconds(1) };
            settings.OnError = errors.Add;
            settings.OnCall = call =>
            {
                calls.Add(call);
                Token(2);
                throw new FormatException();
            };
        });

        Assert.Equal(Token(1), Token(1));

        Assert.Equal(["Token(id: 1): miss, 1 s", "Token(id: 1): hit"], calls.Select(call => call.ToString()));
        Assert.All(calls, call => Assert.Same(TokenCache, call.Cache));
        Assert.Equal(2, errors.Count);
    }

    [Fact]
    public void Bad_settings_are_refused_by_name()
    {
        Assert.StartsWith("Shop.Price: MaxSize is -1", Refused(settings => settings.Overrides["Shop.Price"] = new MemoOptions { MaxSize = -1 }));
        Assert.StartsWith("Shop.Price: ExpireAfter", Refused(settings => settings.Overrides["Shop.Price"] = new MemoOptions { ExpireAfter = TimeSpan.Zero }));
        Assert.Contains("Tags", Refused(settings => settings.Overrides["Shop.Price"] = new MemoOptions { Tags = ["tag"] }));
        Assert.Contains("VerifyRate", Refused(settings => settings.VerifyRate = 50));
        Assert.Contains("Clock", Refused(settings => settings.Clock = null));

        static string Refused(Action<MemoSettings> configure) => Assert.ThrowsAny<ArgumentException>(() => Memo.Isolate(configure)).Message;
    }

    [Fact]
    public void The_report_ranks_by_time_saved_and_points_out_trouble()
    {
        using var rig = new Rig(Way.MemoOf, isAsync: false);
        Use("never", maxSize: 10, seconds: 9, 1, 2);
        Use("small", maxSize: 1, seconds: 1, 1, 1, 2, 3, 4);
        Use("best", maxSize: 10, seconds: 5, 1, 1, 1);

        Assert.Equal(
            """
            Cache  Hits  Misses  Hit ratio  Entries  Evictions  Spent  Saved  Note
            best      2       1      66.7%        1          0    5 s   10 s
            small     1       4      20.0%        1          3    4 s    1 s  keeps evicting: consider a larger MaxSize
            never     0       2       0.0%        2          0   18 s   0 ms  never hit: check its key, and whether it should be Shared
            """,
            Memo.Report(),
            ignoreLineEndingDifferences: true);

        void Use(string name, int maxSize, int seconds, params int[] keys)
        {
            var cache = new MemoCache<int, int>(new MemoOptions { Name = name, MaxSize = maxSize });
            _keptAlive.Add(cache);
            Array.ForEach(keys, key => cache.GetOrAdd(key, _ =>
            {
                rig.Advance(seconds);
                return 0;
            }));
        }
    }

    [Fact]
    public void An_entry_is_read_and_printed_without_being_counted()
    {
        using var scope = Memo.Isolate();
        Guid token = Token(7);

        Assert.True(TokenCache.For(7).TryGet(out Guid stored));
        Assert.False(TokenCache.For(8).Exists);

        Assert.Equal((token, "Token(id: 7)"), (stored, TokenCache.For(7).ToString()));
        Assert.Equal([new("Token(id: 7)", token)], TokenCache.Entries);
        Assert.StartsWith("token: 0 hits, 1 misses (0% hit), 1 entries, ", TokenCache.ToString());
        Assert.Throws<InvalidOperationException>(() => default(MemoEntry<int>).Exists);
    }

    private readonly List<MemoCache> _keptAlive = [];

    [Memoize(Name = "token")]
    private static Guid Token(int id) => Guid.NewGuid();
}
