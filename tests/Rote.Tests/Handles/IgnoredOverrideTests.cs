using Rote.Tests.Support;

namespace Rote.Tests.Handles;

public sealed partial class IgnoredOverrideTests
{
    private const string Name = "overridden";

    private int _runs;

    [Fact]
    public async Task Persist_on_a_cache_per_instance() =>
        Assert.Matches("^overridden: Persist is ignored.*Shared = true", await Reported(new() { Persist = true }, () => PerInstance(1)));

    [Fact]
    public async Task Persist_on_a_function_that_does_not_declare_it()
    {
        var function = Memo.Of(() => ++_runs, options: new MemoOptions { Name = Name });

        Assert.Matches("^overridden: Persist is ignored.*where the function is declared", await Reported(new() { Persist = true }, function));
    }

    [Fact]
    public async Task RefreshAfter_on_a_function_of_a_span() =>
        Assert.Matches("^overridden: RefreshAfter is ignored.*array", await Reported(new() { RefreshAfter = TimeSpan.FromTicks(1) }, () => OfSpan([1])));

    /// <summary>Checks that the function is memoized all the same, and returns what OnError heard.</summary>
    private async Task<string> Reported(MemoOptions options, Func<int> call)
    {
        var heard = new TaskCompletionSource<Exception>(TaskCreationOptions.RunContinuationsAsynchronously);
        using var scope = Memo.Isolate(settings => (settings.Overrides[Name], settings.OnError) = (options, heard.SetResult));

        Assert.Equal((1, 1), (call(), call()));

        Exception error = await heard.Task.WaitAsync(Soon.Limit);
        Assert.Equal((Name, 1), (error.Data["Rote.Cache"], _runs));
        return error.Message;
    }

    [Memoize(Name = Name)]
    private int PerInstance(int key) => ++_runs;

    [Memoize(Name = Name)]
    private int OfSpan(ReadOnlySpan<int> items) => ++_runs;
}
