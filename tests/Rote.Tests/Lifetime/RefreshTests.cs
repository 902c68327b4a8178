using Rote.Tests.Support;

namespace Rote.Tests.Lifetime;

public sealed class RefreshTests : Suite
{
    private static readonly MemoOptions Refreshing = new() { RefreshAfter = Seconds(10) };

    [Theory]
    [MemberData(nameof(All))]
    public async Task Aged_results_are_served_while_one_refresh_runs(Way way, bool isAsync)
    {
        using var rig = await Aged(new Rig(way, isAsync, Refreshing));
        var gate = rig.NextRunWaits();

        Assert.Equal(["1#1", "1#1", "1#1"], [await rig.Call(), await rig.Call(), await rig.Call()]);
        gate.Open("fresh");

        UntilStored(rig, "fresh");
        Assert.Equal(("fresh", 2), (await rig.Call(), rig.Subject.Cache.Stats.Misses));
    }

    [Theory]
    [MemberData(nameof(All))]
    public async Task A_failed_or_cancelled_refresh_keeps_the_old_result_and_is_tried_again(Way way, bool isAsync)
    {
        using var rig = await Aged(new Rig(way, isAsync, Refreshing));

        foreach (var error in new Exception[] { new FormatException(), new OperationCanceledException() })
        {
            rig.NextRunThrows(error);
            Assert.Equal("1#1", await rig.Call());
            Soon.Until(() => rig.Errors.Contains(error));
        }

        Assert.Equal("1#1", await rig.Call());
        UntilStored(rig, "1#4");
        Assert.Equal(2, rig.Errors.Count);
    }

    [Theory]
    [MemberData(nameof(Ways))]
    public async Task A_refresh_outlives_the_token_of_the_call_that_started_it(Way way)
    {
        using var rig = await Aged(new Rig(way, isAsync: true, Refreshing));
        using var source = new CancellationTokenSource();
        var gate = rig.NextRunWaits();
        await rig.Call(1, source.Token);
        Soon.Until(() => rig.Subject.Runs == 2);

        await source.CancelAsync();

        Assert.False(gate.Token.IsCancellationRequested);
        gate.Open("fresh");
        UntilStored(rig, "fresh");
    }

    [Theory]
    [MemberData(nameof(All))]
    public async Task A_tag_set_by_a_refresh_drops_its_result(Way way, bool isAsync)
    {
        using var rig = await Aged(new Rig(way, isAsync, Refreshing));
        rig.NextRun("fresh", () => Memo.Current.Tag("tag"));
        await rig.Call();
        UntilStored(rig, "fresh");

        await Memo.InvalidateAsync("tag");

        Assert.Equal("1#3", await rig.Call());
    }

    [Theory]
    [MemberData(nameof(All))]
    public async Task A_call_after_expiry_waits_for_the_running_refresh(Way way, bool isAsync)
    {
        using var rig = await Aged(new Rig(way, isAsync, Refreshing with { ExpireAfter = Seconds(20) }));
        var gate = rig.NextRunWaits();
        await rig.Call();
        Soon.Until(() => rig.Subject.Runs == 2);
        rig.Advance(10);

        var call = rig.Begin();
        gate.Open("fresh");

        Assert.Equal(("fresh", 2), (await call, rig.Subject.Runs));
    }

    // Takes a rig that the test has made, since a scope opened in an async method would end with it.
    private static async Task<Rig> Aged(Rig rig)
    {
        await rig.Call();
        rig.Advance(10);
        return rig;
    }

    private static void UntilStored(Rig rig, string result) => Soon.Until(() => rig.Subject.Cache.Entries.Any(entry => result.Equals(entry.Value)));
}
