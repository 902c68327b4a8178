using Rote.Tests.Support;

namespace Rote.Tests.Calls;

/// <summary>Waits made from inside bodies: only a true cycle may run a body twice.</summary>
public sealed class WaitChainTests : Suite
{
    [Fact]
    public async Task A_cycle_through_nested_calls_is_broken()
    {
        using var rig = new Rig(Way.Attribute, isAsync: true);
        TaskCompletionSource first = new(), second = new();
        rig.NextRun((_, token) => rig.Call(2, token));
        rig.NextRun((_, _) => CallAfter(first, rig, 3));
        rig.NextRun((_, token) => rig.Call(4, token));
        rig.NextRun((_, _) => CallAfter(second, rig, 1));
        Task<string>[] calls = [rig.Begin(1), rig.Begin(3)];

        first.SetResult();
        Soon.Until(() => rig.Subject.Counts.Hits == 1);
        second.SetResult();

        Assert.Equal(["1#5", "1#5"], await Task.WhenAll(calls));
    }

    [Fact]
    public async Task A_siblings_wait_makes_no_cycle()
    {
        using var rig = new Rig(Way.Attribute, isAsync: true);
        var go = new TaskCompletionSource();
        rig.NextRun((_, _) => CallAfter(go, rig, 2));
        rig.NextRun(async (_, token) => string.Concat(await Task.WhenAll(rig.Call(2, token), rig.Call(1, token))));
        var gate = rig.NextRunWaits();
        Task<string>[] calls = [rig.Begin(1), rig.Begin(3)];

        // 3 waits for 1, and 1 now needs 2, which 3 started but which needs nothing.
        go.SetResult();
        Soon.Until(() => rig.Subject.Counts.Hits + rig.Subject.Runs == 5);
        gate.Open("a");

        Assert.Equal(["a", "aa"], await Task.WhenAll(calls));
    }

    private static async Task<string> CallAfter(TaskCompletionSource signal, Rig rig, int key)
    {
        await signal.Task;
        return await rig.Call(key);
    }
}
