using System.Linq.Expressions;
using Rote.Tests.Functions;
using Named = System.Collections.Generic.Dictionary<string, object?>;

namespace Rote.Tests.Binding;

public class DynamicTests
{
    private int _runs;

    [Fact]
    public void Every_spelling_of_a_call_is_one_entry()
    {
        dynamic f = Memo.Dynamic((long x, int y = 2) => (x * 10) + y + (0 * ++_runs));
        DynamicFunction plain = f;

        Assert.All(new object[] { f(1, y: 2), f(y: 2, x: 1), f(1L), f((byte)1, 2), plain.Invoke([], new Named { ["x"] = 1 }) }, result => Assert.Equal(12L, result));
        Assert.Equal(1, _runs);
        Assert.Equal(21L, f(y: 1, x: 2));
        MemoCache cache = Memo.CacheOf(f);
        Assert.Equal(["lambda(x: 1, y: 2)", "lambda(x: 2, y: 1)"], cache.Entries.Select(entry => entry.Key).Order());
    }

    [Fact]
    public void An_ignored_argument_is_ignored_by_position_and_by_name()
    {
        dynamic f = Memo.Dynamic((int id, [NotInKey] string trace) => trace);

        Assert.Equal(["a", "a", "c"], new string[] { f(1, "a"), f(trace: "b", id: 1), f(2, "c") });
    }

    [Fact]
    public void Loose_and_extra_arguments_reach_the_body()
    {
        dynamic f = Memo.Dynamic(([ExtraNamed] IReadOnlyDictionary<string, object> extra, params int[] rest) => $"{++_runs} {string.Join("", extra)} {rest.Sum()}");

        Assert.Equal("1 [a, 1][b, 2] 7", f(3, 4, b: 2, a: 1));
        Assert.Equal("1 [a, 1][b, 2] 7", f(new[] { 3, 4 }, a: 1, b: 2));
        Assert.Equal("2  0", f());
    }

    [Fact]
    public void A_binding_error_comes_before_the_body_and_the_bodys_own_arrives_unwrapped()
    {
        dynamic f = Memo.Dynamic((int x) => ++_runs / x);

        Assert.Throws<ArgumentException>("y", () => f(1, y: 2));
        Assert.Equal(0, _runs);
        Assert.Throws<DivideByZeroException>(() => f(0));
        Assert.Throws<DivideByZeroException>(() => f(0));
        Assert.Equal(2, _runs);
    }

    [Fact]
    public async Task An_async_delegate_returns_its_own_kind_of_task_and_its_failure_is_not_stored()
    {
        dynamic task = Memo.Dynamic((int x) => Task.Run(() => ++_runs == 1 ? throw new IOException() : x + _runs));
        dynamic valueTask = Memo.Dynamic((int x) => new ValueTask<string>($"{x} {++_runs}"));

        await Assert.ThrowsAsync<IOException>(() => (Task<int>)task(10));
        Assert.Equal((12, 12), (await (Task<int>)task(10), await (Task<int>)task(x: 10)));
        Assert.Equal(("1 3", "1 3"), (await (ValueTask<string>)valueTask(1), await (ValueTask<string>)valueTask(x: 1)));
    }

    [Fact]
    public async Task A_token_releases_only_its_caller_however_it_is_passed()
    {
        var gate = new TaskCompletionSource<int>();
        var f = new DynamicFunction((int x, CancellationToken token) => gate.Task.WaitAsync(token));
        using var source = new CancellationTokenSource();
        Task<int> asArgument = (Task<int>)f.Invoke([1, source.Token]), beside = (Task<int>)f.Invoke([1], null, source.Token), patient = (Task<int>)f.Invoke([1]);

        await source.CancelAsync();
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => asArgument);
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => beside);
        gate.SetResult(5);

        Assert.Equal(5, await patient);
    }

    [Fact]
    public void Every_kind_of_delegate_is_called_and_cached()
    {
        AssertCalls("xt", new Func<int, string>("text".Substring), 2);
        AssertCalls("xt", typeof(string).GetMethod("Substring", [typeof(int)]).CreateDelegate<Func<string, int, string>>(), "text", 2);
        AssertCalls("ab3", new Func<string, int, string>("a".Join), "b", 3);
        AssertCalls(-1, ((Expression<Func<int, int, int>>)((x, y) => x - y)).Compile(), 1, 2);
        AssertCalls(-1, ((Expression<Func<int, int, int>>)((x, y) => x - y)).Compile(preferInterpretation: true), 1, 2);
        AssertCalls(null, (in int x, string y) => y, 1, null);

        static void AssertCalls(object expected, Delegate function, params object[] arguments)
        {
            var f = new DynamicFunction(function);
            Assert.Equal((expected, expected), (f.Invoke(arguments), f.Invoke(arguments)));
            Assert.Equal((1, 1), (f.Cache.Stats.Hits, f.Cache.Stats.Misses));
        }
    }

    [Fact]
    public void Options_and_tags_apply()
    {
        using IDisposable isolation = Memo.Isolate();
        dynamic f = Memo.Dynamic((int id, string region = "eu") => ++_runs, new MemoOptions { Tags = ["{region}:{0}"] });
        Assert.Equal((1, 2), ((int)f(1), (int)f(2)));

        Memo.Invalidate("eu:1");

        Assert.Equal((3, 2), ((int)f(1), (int)f(2)));
    }

    [Fact]
    public void A_delegate_without_a_result_is_refused()
    {
        Assert.Contains("no result", Assert.Throws<ArgumentException>(() => Memo.Dynamic((int x) => { })).Message);
        Assert.Contains("no result", Assert.Throws<ArgumentException>(() => Memo.Dynamic((int x) => Task.CompletedTask)).Message);
    }
}
