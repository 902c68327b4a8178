namespace Rote.Tests.Members;

/// <summary>
/// The weaver writes the stub of a member whose arguments are all scalars, and the generator writes the others.
/// Each test here runs on one member of either kind: an overload is enough to hand a member to the generator.
/// </summary>
public partial class ScalarMemberTests : MemberTest
{
    public static TheoryData<bool> Kinds => [false, true];

    [Theory]
    [MemberData(nameof(Kinds))]
    public void Each_argument_is_in_the_key_and_reaches_the_body(bool isOverloaded)
    {
        Func<string?, byte, DayOfWeek, decimal, string, double, string> join = isOverloaded ? new Overloaded("x").Join : new Alone("x").Join;

        AssertSeparateEntries(
            ("x a 1 Monday 2 b 3", () => join("a", 1, DayOfWeek.Monday, 2, "b", 3)),
            ("x  1 Monday 2 b 3", () => join(null, 1, DayOfWeek.Monday, 2, "b", 3)),
            ("x a 9 Monday 2 b 3", () => join("a", 9, DayOfWeek.Monday, 2, "b", 3)),
            ("x a 1 Friday 2 b 3", () => join("a", 1, DayOfWeek.Friday, 2, "b", 3)),
            ("x a 1 Monday 9 b 3", () => join("a", 1, DayOfWeek.Monday, 9, "b", 3)),
            ("x a 1 Monday 2 z 3", () => join("a", 1, DayOfWeek.Monday, 2, "z", 3)),
            ("x a 1 Monday 2 b 9", () => join("a", 1, DayOfWeek.Monday, 2, "b", 9)));
        Assert.Equal(7, Memo.CacheOf(join).Stats.Count);
    }

    [Theory]
    [MemberData(nameof(Kinds))]
    public async Task The_callers_token_releases_it_and_then_cancels_the_body(bool isOverloaded)
    {
        Func<CancellationToken, int, Task<int>> wait = isOverloaded ? Overloaded.WaitAsync : Alone.WaitAsync;
        using var caller = new CancellationTokenSource();
        var bodyCancelled = new TaskCompletionSource();
        Gate.Value = bodyCancelled;

        Task<int> call = wait(caller.Token, 1);
        await caller.CancelAsync();

        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => call);
        await bodyCancelled.Task;
    }

    [Theory]
    [MemberData(nameof(Kinds))]
    public async Task A_value_task_and_For_share_the_entry(bool isOverloaded)
    {
        Func<int, ValueTask<object>> box = isOverloaded ? new Overloaded("").BoxAsync : new Alone("").BoxAsync;
        MemoEntry<object> entry = isOverloaded ? Overloaded.BoxAsyncCache.For(1) : Alone.BoxAsyncCache.For(1);

        Assert.Same(await box(1), await box(1));
        entry.Set("set");

        Assert.Equal(("set", 1), (await box(1), Runs));
    }

    private static AsyncLocal<TaskCompletionSource> Gate { get; } = new();

    private static async Task<int> UntilCancelled(CancellationToken token)
    {
        await Task.Delay(Timeout.Infinite, token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        Gate.Value!.SetResult();
        return 0;
    }

#pragma warning disable CA1068 // The token is first to show that it may stand anywhere.
    private sealed partial class Alone(string name)
    {
        [Memoize]
        public static Task<int> WaitAsync(CancellationToken token, int n) => UntilCancelled(token);

        [Memoize]
        public string Join(string? a, byte b, DayOfWeek c, decimal d, string e, double f) => Ran($"{name} {a} {b} {c} {d} {e} {f}");

        [Memoize(Shared = true)]
        public ValueTask<object> BoxAsync(int n) => new(Ran<object>(n));
    }

    private sealed partial class Overloaded(string name)
    {
        [Memoize]
        public static Task<int> WaitAsync(CancellationToken token, int n) => UntilCancelled(token);

        [Memoize]
        public static int WaitAsync() => 0;

        [Memoize]
        public string Join(string? a, byte b, DayOfWeek c, decimal d, string e, double f) => Ran($"{name} {a} {b} {c} {d} {e} {f}");

        [Memoize]
        public int Join() => 0;

        [Memoize(Shared = true)]
        public ValueTask<object> BoxAsync(int n) => new(Ran<object>(n));

        [Memoize(Shared = true)]
        public int BoxAsync() => 0;
    }
#pragma warning restore CA1068
}
