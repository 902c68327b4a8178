using Rote.Tests.Support;

namespace Rote.Tests.Lifetime;

/// <summary>Copying, observing and refreshing each take a call off the plain path, where the other options must still hold.</summary>
public sealed partial class CombinedOptionTests : Suite
{
    [Theory]
    [MemberData(nameof(All))]
    public async Task A_copied_result_expires(Way way, bool isAsync)
    {
        using var rig = new Rig(way, isAsync, new MemoOptions { CopyResult = true, ExpireAfter = Seconds(10) });
        Assert.Equal(["1#1", "1#1"], [await rig.Call(), await rig.Call()]);

        // No timer fires, so the old result is still in memory.
        rig.Clock.AdjustTime(rig.Clock.GetUtcNow() + Seconds(10));

        Assert.Equal("1#2", await rig.Call());
    }

    [Theory]
    [MemberData(nameof(All))]
    public async Task An_observed_result_is_refreshed_and_the_refresh_is_not_a_call(Way way, bool isAsync)
    {
        int misses = 0;
        using var observing = Memo.Isolate(settings => settings.OnCall = call => Interlocked.Add(ref misses, call.IsHit ? 0 : 1));
        using var rig = new Rig(way, isAsync, new MemoOptions { RefreshAfter = Seconds(10) });
        await rig.Call();
        rig.Advance(10);

        Assert.Equal("1#1", await rig.Call());

        Soon.Until(() => rig.Subject.Cache.Entries is [{ Value: "1#2" }]);
        Assert.Equal(1, misses);
    }

    [Fact]
    public void A_refresh_sees_the_collection_that_was_passed_and_not_what_became_of_it()
    {
        using var rig = new Rig(Way.MemoOf, isAsync: false);
        var changed = new TaskCompletionSource();
        List<int> items = [1];
        Sum(items, () => { }, run: 1);
        rig.Advance(10);

        Sum(items, changed.Task.Wait, run: 2);
        items.Add(100);
        changed.SetResult();

        Soon.Until(() => SumCache.Entries is [{ Value: (_, 2) }]);
        Assert.Equal((1, 2), Sum([1], changed.Task.Wait, run: 3));
    }

    [Memoize(RefreshAfter = "10s")]
    private (int Sum, int Run) Sum(List<int> items, [NotInKey] Action wait, [NotInKey] int run)
    {
        wait();
        return (items.Sum(), run);
    }
}
