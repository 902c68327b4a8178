using Rote.Tests.Support;

namespace Rote.Tests.Calls;

public sealed class RemovalTests : Suite
{
    [Theory]
    [MemberData(nameof(Addressable))]
    public Task Remove_while_the_body_runs(Way way, bool isAsync) => AssertOldResultIsLost(way, isAsync, rig => Assert.False(rig.Subject.For(1).Remove()));

    [Theory]
    [MemberData(nameof(All))]
    public Task Clear_while_the_body_runs(Way way, bool isAsync) => AssertOldResultIsLost(way, isAsync, rig => rig.Subject.Cache.Clear());

    [Theory]
    [MemberData(nameof(All))]
    public Task ClearAll_while_the_body_runs(Way way, bool isAsync) => AssertOldResultIsLost(way, isAsync, _ => Memo.ClearAll());

    [Theory]
    [MemberData(nameof(All))]
    public Task Invalidate_while_the_body_runs(Way way, bool isAsync) => AssertOldResultIsLost(way, isAsync, _ => Memo.Invalidate("tag"));

    [Theory]
    [MemberData(nameof(Addressable))]
    public async Task Set_while_the_body_runs_wins(Way way, bool isAsync)
    {
        using var rig = new Rig(way, isAsync);
        var gate = rig.NextRunWaits();
        var old = rig.Begin();

        await rig.Subject.For(1).SetAsync("set");
        gate.Open("old");

        Assert.Equal(["old", "set"], [await old, await rig.Call()]);
    }

    [Theory]
    [MemberData(nameof(All))]
    public async Task A_tag_that_is_named_after_its_invalidation_still_counts(Way way, bool isAsync)
    {
        using var rig = new Rig(way, isAsync);
        var gate = rig.NextRunWaits(after: () => Memo.Current.Tag("late"));
        Task<string> leader = rig.Begin(), before = rig.Begin();
        Memo.Invalidate("late");
        var after = rig.Begin();

        gate.Open("old");

        Assert.Equal(["old", "old", "1#2"], [await leader, await before, await after]);
        Assert.Equal((1, 2, 1), rig.Subject.Counts);
    }

    [Theory]
    [InlineData(100, true)]
    [InlineData(20_000, false)]
    public async Task Other_invalidations_spare_a_late_tag_until_there_are_too_many_to_remember(int others, bool isStored)
    {
        using var rig = new Rig(Way.MemoCache, isAsync: true);
        var gate = rig.NextRunWaits(after: () => Memo.Current.Tag("mine"));
        var call = rig.Begin();

        for (int i = 0; i < others; i++)
        {
            Memo.Invalidate($"other:{i}");
        }

        gate.Open("result");
        await call;
        Assert.Equal(isStored, rig.Subject.For(1).Exists);
    }

    private static async Task AssertOldResultIsLost(Way way, bool isAsync, Action<Rig> drop)
    {
        using var rig = new Rig(way, isAsync);
        var gate = rig.NextRunWaits(before: () => Memo.Current.Tag("tag"));
        Task<string> leader = rig.Begin(), waiter = rig.Begin();

        drop(rig);

        Assert.Equal("1#2", await rig.Begin());
        gate.Open("old");
        Assert.Equal(["old", "old", "1#2"], [await leader, await waiter, await rig.Call()]);
    }
}
