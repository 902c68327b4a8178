using Rote.Tests.Support;

namespace Rote.Tests.Calls;

public sealed class AmbientStateTests : Suite
{
    [Theory]
    [MemberData(nameof(All))]
    public async Task Async_locals_that_a_body_sets_do_not_reach_its_caller(Way way, bool isAsync)
    {
        using var rig = new Rig(way, isAsync);
        using var source = new CancellationTokenSource();
        var local = new AsyncLocal<string> { Value = "caller" };
        rig.NextRun("plain", () => local.Value = "body");
        rig.NextRun("cancellable", () => local.Value = "body");

        Assert.Equal(["plain", "cancellable"], [await rig.Call(1), await rig.Call(2, source.Token)]);

        Assert.Equal("caller", local.Value);
    }
}
