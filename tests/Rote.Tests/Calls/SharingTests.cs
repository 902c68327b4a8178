using System.Diagnostics;
using Rote.Tests.Support;

namespace Rote.Tests.Calls;

public sealed class SharingTests : Suite
{
    [Theory]
    [MemberData(nameof(All))]
    public async Task Sixty_four_concurrent_equal_calls_run_the_body_once(Way way, bool isAsync)
    {
        using var rig = new Rig(way, isAsync);
        var gate = rig.NextRunWaits();
        var calls = Enumerable.Range(0, 64).Select(_ => rig.Begin()).ToList();

        Assert.Equal("2#2", await rig.Call(2));
        gate.Open("shared");

        Assert.All(await Task.WhenAll(calls), result => Assert.Equal("shared", result));
        Assert.Equal((63, 2, 2), rig.Subject.Counts);
    }

    [Theory]
    [MemberData(nameof(All))]
    public async Task An_exception_reaches_every_waiter_with_its_stack_and_is_not_stored(Way way, bool isAsync)
    {
        using var rig = new Rig(way, isAsync);
        var gate = rig.NextRunWaits(after: ThrowFromHere);
        Task<string>[] calls = [rig.Begin(), rig.Begin()];

        gate.Open("unused");

        foreach (var call in calls)
        {
            Assert.Equal("from the body", (await Assert.ThrowsAsync<FormatException>(() => call)).Message);
        }

        Assert.Contains(nameof(ThrowFromHere), calls[1].Exception.InnerException.StackTrace);
        Assert.Equal("1#2", await rig.Call());
        Assert.Empty(rig.Errors);
    }

    [Theory]
    [MemberData(nameof(All))]
    public async Task A_body_that_throws_at_once_evicts_nothing(Way way, bool isAsync)
    {
        using var rig = new Rig(way, isAsync, new MemoOptions { MaxSize = 2 });
        await Task.WhenAll(rig.Call(1), rig.Call(2));
        rig.NextRunThrows(new FormatException());

        await Assert.ThrowsAsync<FormatException>(() => rig.Call(3));

        Assert.Equal(["1#1", "2#2"], [await rig.Call(1), await rig.Call(2)]);
        Assert.Equal((3, 0), (rig.Subject.Cache.Stats.Misses, rig.Subject.Cache.Stats.Evictions));
        Assert.Equal("3#4", await rig.Call(3));
    }

    [Theory]
    [MemberData(nameof(Ways))]
    public async Task The_first_of_three_callers_cancels_and_the_others_get_the_result(Way way)
    {
        using var rig = new Rig(way, isAsync: true);
        using var first = new CancellationTokenSource();
        var gate = rig.NextRunWaits();
        Task<string>[] calls = [rig.Begin(1, first.Token), rig.Begin(), rig.Begin()];

        await first.CancelAsync();

        Assert.Equal(first.Token, (await Assert.ThrowsAnyAsync<OperationCanceledException>(() => calls[0])).CancellationToken);
        Assert.False(gate.Token.IsCancellationRequested);
        gate.Open("kept");
        Assert.Equal(["kept", "kept", "kept"], [await calls[1], await calls[2], await rig.Call()]);
    }

    [Theory]
    [InlineData(Way.Attribute, false)]
    [InlineData(Way.MemoOf, false)]
    [InlineData(Way.Attribute, true)]
    [InlineData(Way.MemoOf, true)]
    [InlineData(Way.MemoCache, true)]
    public async Task The_body_is_cancelled_with_its_last_caller_and_the_next_call_starts_afresh(Way way, bool isAsync)
    {
        using var rig = new Rig(way, isAsync);
        using CancellationTokenSource leader = new(), waiter = new();
        var gate = rig.NextRunWaits();
        Task<string>[] calls = [rig.Begin(1, leader.Token), rig.Begin(1, waiter.Token)];

        await waiter.CancelAsync();
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => calls[1]);
        Assert.False(gate.Token.IsCancellationRequested);
        await leader.CancelAsync();

        Soon.Until(() => gate.Token.IsCancellationRequested);
        Assert.Equal("1#2", await rig.Call());
        gate.Fail(new OperationCanceledException(gate.Token));
        Assert.Equal(leader.Token, (await Assert.ThrowsAnyAsync<OperationCanceledException>(() => calls[0])).CancellationToken);
        Assert.Empty(rig.Errors);
    }

    [Theory]
    [MemberData(nameof(Ways))]
    public async Task A_cancelled_token_gets_a_hit_but_starts_no_body(Way way)
    {
        using var rig = new Rig(way, isAsync: true);
        await rig.Call(1);

        Assert.Equal("1#1", await rig.Call(1, new CancellationToken(canceled: true)));
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => rig.Call(2, new CancellationToken(canceled: true)));
        Assert.Equal(1, rig.Subject.Runs);
    }

    [Theory]
    [MemberData(nameof(Ways))]
    public async Task A_failure_that_every_caller_has_left_goes_to_OnError(Way way)
    {
        using var rig = new Rig(way, isAsync: true);
        using var source = new CancellationTokenSource();
        var gate = rig.NextRunWaits();
        var call = rig.Begin(1, source.Token);
        await source.CancelAsync();
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => call);

        gate.Fail(new FormatException());

        Soon.Until(() => !rig.Errors.IsEmpty);
        Assert.Equal(Subject.Name, Assert.IsType<FormatException>(Assert.Single(rig.Errors)).Data["Rote.Cache"]);
    }

    [Theory]
    [MemberData(nameof(All))]
    public async Task Async_locals_and_the_current_activity_reach_the_body(Way way, bool isAsync)
    {
        using var rig = new Rig(way, isAsync);
        using var activity = new Activity("request").Start();
        var local = new AsyncLocal<string> { Value = "ambient" };
        rig.NextRun((_, _) => Task.FromResult($"{local.Value} {Activity.Current.RootId}"));

        Assert.Equal($"ambient {activity.RootId}", await rig.Call());
    }

    [System.Runtime.CompilerServices.MethodImpl(System.Runtime.CompilerServices.MethodImplOptions.NoInlining)]
    private static void ThrowFromHere() => throw new FormatException("from the body");
}
