using System.Runtime.CompilerServices;
using Rote.Tests.Support;

namespace Rote.Tests.Lifetime;

public sealed class ExpiryTests : Suite
{
    [Theory]
    [MemberData(nameof(All))]
    public async Task A_result_is_served_until_the_last_tick_of_its_lifetime(Way way, bool isAsync)
    {
        using var rig = new Rig(way, isAsync, new MemoOptions { ExpireAfter = Seconds(10) });
        rig.NextRun("slow", () => rig.Advance(100));
        await rig.Call();

        rig.Clock.Advance(Seconds(10) - TimeSpan.FromTicks(1));
        Assert.Equal("slow", await rig.Call());
        rig.Clock.Advance(TimeSpan.FromTicks(1));

        Assert.Empty(rig.Subject.Cache.Entries);
        Assert.Equal((0, 0), (rig.Subject.Cache.Stats.Count, rig.Subject.Cache.Stats.Evictions));
        Assert.Equal("1#2", await rig.Call());
    }

    [Theory]
    [MemberData(nameof(All))]
    public async Task Use_extends_an_idle_lifetime_but_not_past_the_absolute_one(Way way, bool isAsync)
    {
        using var rig = new Rig(way, isAsync, new MemoOptions { ExpireAfterIdle = Seconds(10), ExpireAfter = Seconds(30) });
        List<string> seen = [];

        foreach (int step in new[] { 0, 9, 9, 9, 3, 10 })
        {
            rig.Advance(step);
            seen.Add(await rig.Call());
        }

        Assert.Equal(["1#1", "1#1", "1#1", "1#1", "1#2", "1#3"], seen);
    }

    [Theory]
    [MemberData(nameof(Addressable))]
    public async Task A_set_result_expires_and_looking_at_it_is_not_use(Way way, bool isAsync)
    {
        using var rig = new Rig(way, isAsync, new MemoOptions { ExpireAfterIdle = Seconds(10) });
        rig.Subject.For(1).Set("set");

        rig.Advance(9);
        Assert.Equal((true, "set"), await rig.Subject.For(1).TryGetAsync());
        rig.Advance(1);

        Assert.False(rig.Subject.For(1).Exists);
        Assert.False(rig.Subject.For(1).Remove());
    }

    [Fact]
    public void Expired_results_are_freed_without_another_call()
    {
        using var rig = new Rig(Way.MemoOf, isAsync: false);
        var cache = new MemoCache<int, object>(new MemoOptions { ExpireAfter = Seconds(60) });
        var early = Fill(cache, 1);
        rig.Advance(30);
        var late = Fill(cache, 2);

        rig.Advance(30);
        Soon.Collected(early);
        Assert.True(late.IsAlive);
        rig.Advance(30);

        Soon.Collected(late);
        GC.KeepAlive(cache);
    }

    [Fact]
    public void The_system_clock_expires_and_frees_results()
    {
        var cache = new MemoCache<int, object>(new MemoOptions { ExpireAfter = TimeSpan.FromMilliseconds(1) });
        object first = cache.GetOrAdd(1, _ => new object());

        Soon.Until(() => cache.GetOrAdd(1, _ => new object()) != first);
        Soon.Collected(Fill(cache, 2));
        GC.KeepAlive(cache);
    }

    [Fact]
    public async Task Expired_entries_make_room_before_live_ones_are_evicted()
    {
        using var rig = new Rig(Way.MemoCache, isAsync: false, new MemoOptions { MaxSize = 2, ExpireAfter = Seconds(100) });
        await rig.Call(1);
        rig.NextRun("brief", () => Memo.Current.ExpireAfter(Seconds(1)));
        await rig.Call(2);

        rig.Advance(1);
        await rig.Call(3);

        Assert.Equal(("1#1", 0), (await rig.Call(1), rig.Subject.Cache.Stats.Evictions));
    }

    [Theory]
    [MemberData(nameof(All))]
    public async Task A_failing_body_yields_the_old_result_within_StaleOnError(Way way, bool isAsync)
    {
        using var rig = new Rig(way, isAsync, new MemoOptions { ExpireAfter = Seconds(10), StaleOnError = Seconds(5) });
        await rig.Call();
        rig.Advance(14);
        var gate = rig.NextRunWaits();
        Task<string>[] calls = [rig.Begin(), rig.Begin()];

        gate.Fail(new FormatException());

        Assert.Equal(["1#1", "1#1"], await Task.WhenAll(calls));
        Assert.IsType<FormatException>(Assert.Single(rig.Errors));
        rig.Advance(1);
        rig.NextRunThrows(new FormatException());
        await Assert.ThrowsAsync<FormatException>(() => rig.Call());
    }

    [Theory]
    [MemberData(nameof(All))]
    public async Task A_dropped_result_never_comes_back_as_a_stale_one(Way way, bool isAsync)
    {
        foreach (var (invalidates, isDuringTheRun) in new[] { (false, false), (true, false), (false, true), (true, true) })
        {
            using var rig = new Rig(way, isAsync, new MemoOptions { ExpireAfter = Seconds(10), StaleOnError = Seconds(60) });
            Action drop = invalidates ? () => Memo.Invalidate("tag") : rig.Subject.Cache.Clear;
            rig.NextRun("old", () => Memo.Current.Tag("tag"));
            await rig.Call();
            rig.Advance(10);

            rig.NextRun("unused", () =>
            {
                (isDuringTheRun ? drop : null)?.Invoke();
                throw new FormatException();
            });
            (isDuringTheRun ? null : drop)?.Invoke();

            await Assert.ThrowsAsync<FormatException>(() => rig.Call());
        }
    }

    [Theory]
    [MemberData(nameof(Ways))]
    public async Task A_timeout_releases_the_callers_and_the_key(Way way)
    {
        using var rig = new Rig(way, isAsync: true, new MemoOptions { Timeout = Seconds(3) });
        var gate = rig.NextRunWaits();
        Task<string>[] calls = [rig.Begin(), rig.Begin()];

        rig.Advance(2.9);
        Assert.False(gate.Token.IsCancellationRequested);
        rig.Advance(0.1);

        foreach (var call in calls)
        {
            Assert.Equal("subject did not finish within its Timeout of 3 s.", (await Assert.ThrowsAsync<TimeoutException>(() => call)).Message);
        }

        Assert.True(gate.Token.IsCancellationRequested);
        Assert.Equal("1#2", await rig.Call());
        gate.Open("late");
        Assert.Equal("1#2", await rig.Call());
    }

    [Theory]
    [MemberData(nameof(Ways))]
    public async Task A_timeout_yields_the_stale_result(Way way)
    {
        using var rig = new Rig(way, isAsync: true, new MemoOptions { Timeout = Seconds(3), ExpireAfter = Seconds(10), StaleOnError = Seconds(60) });
        await rig.Call();
        rig.Advance(10);
        rig.NextRunWaits();
        var call = rig.Begin();

        rig.Advance(3);

        Assert.Equal("1#1", await call);
        Assert.IsType<TimeoutException>(Assert.Single(rig.Errors));
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static WeakReference Fill(MemoCache<int, object> cache, int key) => new(cache.GetOrAdd(key, _ => new object()));
}
