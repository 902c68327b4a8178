namespace Rote.Tests.Functions;

public class AsyncFunctionTests
{
    private int _runs;

    [Fact]
    public async Task An_async_lambda_gives_a_task_and_its_failure_is_not_stored()
    {
        Func<int, Task<int>> f = Memo.Of(async (int x) =>
        {
            await Task.Yield();
            return FailOnce(x);
        });

        await AssertFailsOnceThenHits(() => f(7));
    }

    [Fact]
    public async Task A_value_task_function_stays_one_and_its_failure_is_not_stored()
    {
        Func<int, string, ValueTask<int>> f = Memo.Of((int x, string _) => new ValueTask<int>(Task.Run(() => FailOnce(x))));

        await AssertFailsOnceThenHits(() => f(7, "").AsTask());
    }

    [Fact]
    public async Task A_function_with_a_key_function_can_be_async()
    {
        var f = Memo.Of(async (int[] xs) => await Task.Run(() => FailOnce(xs[0])), key: xs => xs.Length);

        await AssertFailsOnceThenHits(() => f([7]));
    }

    [Fact]
    public async Task A_task_that_generic_code_sees_only_as_a_type_argument_is_still_awaited()
    {
        static Func<T, TResult> Wrap<T, TResult>(Func<T, TResult> function) => Memo.Of(function);
        var task = Wrap((int x) => Task.Run(() => FailOnce(x)));
        var valueTask = Wrap((int x) => new ValueTask<int>(Task.Run(() => FailOnce(x))));

        await AssertFailsOnceThenHits(() => task(7));
        _runs = 0;
        await AssertFailsOnceThenHits(() => valueTask(7).AsTask());
    }

    [Fact]
    public async Task A_token_is_not_in_the_key_wherever_it_stands()
    {
        using CancellationTokenSource one = new(), two = new();
        var only = Memo.Of((CancellationToken _) => Task.FromResult(++_runs));
        var first = Memo.Of((CancellationToken _, string x) => ++_runs);
        var last = Memo.Of((int[] x, CancellationToken _) => Task.FromResult(++_runs));

        Assert.Equal((1, 1), (await only(one.Token), await only(two.Token)));
        Assert.Equal((2, 2, 3), (first(one.Token, "a"), first(two.Token, "a"), first(one.Token, "b")));
        Assert.Equal((4, 4), (await last([1], one.Token), await last([1], two.Token)));
        Assert.Equal("lambda(x: [1])", Assert.Single(Memo.CacheOf(last).Entries).Key);
    }

    [Fact]
    public void A_second_token_is_refused() =>
        Assert.Contains("'b' is a second", Assert.Throws<ArgumentException>(() => Memo.Of((CancellationToken a, CancellationToken b) => 1)).Message);

    [Fact]
    public async Task The_body_is_not_cancelled_with_the_caller_that_started_it()
    {
        var gate = new TaskCompletionSource<int>();
        var f = Memo.Of((int x, CancellationToken token) => gate.Task.WaitAsync(token));
        using var source = new CancellationTokenSource();
        Task<int> first = f(1, source.Token), second = f(1, CancellationToken.None);

        await source.CancelAsync();
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => first);
        gate.SetResult(5);

        Assert.Equal(5, await second);
    }

    [Fact]
    public async Task A_body_that_outlives_the_call_sees_the_list_that_the_key_saw()
    {
        var gate = new TaskCompletionSource();
        var sum = Memo.Of(async (List<int> items) =>
        {
            await gate.Task;
            return items.Sum();
        });
        List<int> list = [1, 2];

        Task<int> call = sum(list);
        list.Add(100);
        gate.SetResult();

        Assert.Equal((3, 3), (await call, await sum([1, 2])));
    }

    [Fact]
    public async Task A_null_task_is_reported_with_the_name_of_the_function()
    {
        var f = Memo.Of((int x) => (Task<int>)null, new MemoOptions { Name = "load" });

        Assert.Contains("load returned null", (await Assert.ThrowsAsync<InvalidOperationException>(() => f(1))).Message);
    }

    private int FailOnce(int result) => Interlocked.Increment(ref _runs) == 1 ? throw new IOException() : result;

    private async Task AssertFailsOnceThenHits(Func<Task<int>> call)
    {
        await Assert.ThrowsAsync<IOException>(call);
        Assert.Equal((7, 7), (await call(), await call()));
        Assert.Equal(2, _runs);
    }
}
