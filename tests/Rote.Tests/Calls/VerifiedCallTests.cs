using Rote.Tests.Support;

namespace Rote.Tests.Calls;

public sealed class VerifiedCallTests : Suite, IDisposable
{
    private readonly IDisposable _scope = Memo.Isolate(settings => settings.VerifyRate = 1);

    public void Dispose() => _scope.Dispose();

    [Theory]
    [MemberData(nameof(All))]
    public async Task A_verification_is_neither_counted_nor_stored_whatever_comes_of_it(Way way, bool isAsync)
    {
        using var rig = new Rig(way, isAsync);
        await rig.Call();

        string message = (await Assert.ThrowsAsync<MemoMismatchException>(() => rig.Call())).Message;
        rig.NextRunThrows(new FormatException());
        await Assert.ThrowsAsync<FormatException>(() => rig.Call());
        var gate = rig.NextRunWaits();
        var agreeing = rig.Begin();
        gate.Open("1#1");

        Assert.Equal("1#1", await agreeing);
        Assert.Matches("""(?s)key: 1.* stored "1#1".*key: 1.* returns "1#2"\r?\n""", message);
        Assert.Equal((4, (3, 1, 1)), (rig.Subject.Runs, rig.Subject.Counts));
        Assert.Empty(rig.Errors);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_cancelled_token_gets_its_hit_unverified(bool isAsync)
    {
        using var rig = new Rig(Way.Attribute, isAsync);
        await rig.Call();

        Assert.Equal(("1#1", 1), (await rig.Call(1, new CancellationToken(canceled: true)), rig.Subject.Runs));
    }

    [Fact]
    public async Task Cancelling_releases_the_caller_from_a_verification_and_stops_it()
    {
        using var rig = new Rig(Way.Attribute, isAsync: true);
        using var source = new CancellationTokenSource();
        await rig.Call();
        var gate = rig.NextRunWaits();
        var verified = rig.Begin(1, source.Token);

        source.Cancel();

        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => verified);
        Soon.Until(() => gate.Token.IsCancellationRequested);
        Assert.True(rig.Subject.For(1).Exists);
    }

    [Fact]
    public void The_rate_is_the_share_of_hits_that_run_again()
    {
        using var scope = Memo.Isolate(settings => settings.VerifyRate = 0.25);
        int runs = 0;
        var isCounted = Memo.Of(() => ++runs > 0);

        Assert.All(Enumerable.Range(0, 2000), _ => Assert.True(isCounted()));

        // Ten standard deviations either way.
        Assert.InRange(runs, 300, 700);
    }
}
