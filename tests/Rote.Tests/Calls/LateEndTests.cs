using Rote.Tests.Support;

namespace Rote.Tests.Calls;

/// <summary>Bodies that end after something has happened to their callers, their cache or their scope.</summary>
public sealed class LateEndTests : Suite
{
    [Theory]
    [MemberData(nameof(Ways))]
    public async Task A_body_that_fails_after_its_timeout_is_reported_unless_it_only_stopped(Way way)
    {
        int heard = 0;
        using var observing = Memo.Isolate(settings => settings.OnCall = _ => Interlocked.Increment(ref heard));
        using var rig = new Rig(way, isAsync: true, new MemoOptions { Timeout = Seconds(5) });
        TaskCompletionSource<string> stopping = new(), failing = new();
        rig.NextRun((_, _) => stopping.Task);
        rig.NextRun((_, _) => failing.Task);
        Task<string>[] calls = [rig.Begin(1), rig.Begin(2)];
        rig.Advance(5);
        await Assert.AllAsync(calls, call => Assert.ThrowsAsync<TimeoutException>(() => call));
        var late = new FormatException();

        await Task.Run(() =>
        {
            stopping.SetCanceled();
            failing.SetException(late);
        });

        Soon.Until(() => !rig.Errors.IsEmpty);
        Assert.Same(late, Assert.Single(rig.Errors));
        Assert.Equal(calls.Length, heard);
    }

    [Theory]
    [MemberData(nameof(Ways))]
    public async Task A_cancellation_callback_that_throws_is_reported_and_spares_the_caller_who_cancels(Way way)
    {
        using var rig = new Rig(way, isAsync: true);
        using var source = new CancellationTokenSource();
        var gate = rig.NextRunWaits();
        var call = rig.Begin(1, source.Token);
        gate.Token.Register(() => throw new FormatException());

        source.Cancel();

        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => call);
        Soon.Until(() => !rig.Errors.IsEmpty);
        Assert.IsType<FormatException>(Assert.Single(rig.Errors).GetBaseException());
    }

    [Theory]
    [MemberData(nameof(All))]
    public async Task A_body_that_is_cancelled_of_its_own_accord_does_not_blame_its_callers(Way way, bool isAsync)
    {
        using var rig = new Rig(way, isAsync);
        using var source = new CancellationTokenSource();
        var own = new OperationCanceledException();
        var gate = rig.NextRunWaits();
        Task<string>[] calls = [rig.Begin(1, source.Token), rig.Begin(1, source.Token)];

        gate.Fail(own);

        await Assert.AllAsync(calls, async call =>
            Assert.NotEqual(source.Token, (await Assert.ThrowsAnyAsync<OperationCanceledException>(() => call)).CancellationToken));
    }

    [Theory]
    [MemberData(nameof(Ways))]
    public async Task A_failure_falls_back_on_nothing_if_the_stale_period_ended_while_it_ran(Way way)
    {
        using var rig = new Rig(way, isAsync: true, new MemoOptions { ExpireAfter = Seconds(10), StaleOnError = Seconds(5) });
        await rig.Call();
        rig.Advance(14);
        var gate = rig.NextRunWaits();
        var call = rig.Begin();

        // This moves the clock without firing its timers, so the old result is still in memory.
        rig.Clock.AdjustTime(rig.Clock.GetUtcNow() + Seconds(1));
        gate.Fail(new FormatException());

        await Assert.ThrowsAsync<FormatException>(() => call);
    }

    [Fact]
    public async Task Work_that_outlives_its_scope_uses_the_enclosing_one()
    {
        using var outer = Memo.Isolate();
        var token = Memo.Of(Guid.NewGuid);
        var ended = new TaskCompletionSource();
        Guid outside = token();
        Task<Guid> straggler;
        using (Memo.Isolate())
        {
            Assert.NotEqual(outside, token());
            straggler = ended.Task.ContinueWith(_ => token(), TaskScheduler.Default);
        }

        ended.SetResult();

        Assert.Equal(outside, await straggler);
    }
}
