using System.Runtime.CompilerServices;
using Rote.Tests.Support;

namespace Rote.Tests.Calls;

/// <summary>Suppressing the flow of the execution context concerns work that is handed off, which a synchronous call is not.</summary>
public sealed class SuppressedFlowTests
{
    [Fact]
    public async Task A_call_that_moves_to_a_fresh_stack_keeps_its_scope_and_async_locals()
    {
        using var scope = Memo.Isolate();
        var tenant = new AsyncLocal<string> { Value = "mine" };
        var read = Memo.Of(() => tenant.Value);

        var seen = await Soon.OnThread(() =>
        {
            using (ExecutionContext.SuppressFlow())
            {
                return (OnLowStack(read), ExecutionContext.IsFlowSuppressed());
            }
        });

        Assert.Equal(("mine", true), seen);
        Assert.Equal(1, Memo.CacheOf(read).Stats.Count);
    }

    [Fact]
    public void A_body_that_has_returned_leaves_its_caller_as_the_current_one()
    {
        using var scope = Memo.Isolate();
        var inner = Memo.Of(() => 1, options: new MemoOptions { ExpireAfter = TimeSpan.FromHours(1) });
        var outer = Memo.Of(() =>
        {
            using (ExecutionContext.SuppressFlow())
            {
                int result = inner();
                Memo.Current.DoNotStore();
                return result;
            }
        });

        Assert.Equal((1, 1, 0), (outer(), Memo.CacheOf(inner).Stats.Count, Memo.CacheOf(outer).Stats.Count));
    }

    private static string OnLowStack(Func<string> call)
    {
        Span<byte> ballast = stackalloc byte[4096];
        string result = RuntimeHelpers.TryEnsureSufficientExecutionStack() ? OnLowStack(call) : call();
        ballast.Clear();
        return result;
    }
}
