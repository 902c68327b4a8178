using Rote.Tests.Support;

namespace Rote.Tests.Calls;

public sealed partial class DeadlockTests : Suite
{
    [Theory]
    [MemberData(nameof(All))]
    public async Task A_body_that_needs_its_own_key_runs_again(Way way, bool isAsync)
    {
        using var rig = new Rig(way, isAsync);
        rig.NextRun(async (key, token) => $"outer of {await rig.Call(key, token)}");

        Assert.Equal(["outer of 1#2", "outer of 1#2"], [await rig.Begin(), await rig.Call()]);
    }

    [Theory]
    [MemberData(nameof(All))]
    public async Task A_body_that_needs_its_own_key_on_another_thread_runs_again(Way way, bool isAsync)
    {
        using var rig = new Rig(way, isAsync);
        rig.NextRun((key, _) => Soon.OnThread(() => rig.Call(key)).Unwrap());

        Assert.Equal("1#2", await rig.Begin());
    }

    [Theory]
    [MemberData(nameof(All))]
    public async Task Three_bodies_that_need_each_other_in_a_ring_all_return(Way way, bool isAsync)
    {
        using var rig = new Rig(way, isAsync);
        var allStarted = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        var calls = Enumerable.Range(0, 3).Select(key =>
        {
            rig.NextRun(async (_, _) =>
            {
                await allStarted.Task.ConfigureAwait(false);
                return await Soon.OnThread(() => rig.Call((key + 1) % 3)).Unwrap().ConfigureAwait(false);
            });
            return rig.Begin(key);
        }).ToList();

        allStarted.SetResult();

        Assert.EndsWith("#4", Assert.Single((await Task.WhenAll(calls)).Distinct()));
    }

    [Fact]
    public async Task A_key_whose_Equals_calls_the_function_does_not_deadlock()
    {
        int other = 100;
        Func<object, int> function = null;
        function = Memo.Of((object key) => key is Nosy nosy ? nosy.Id : 0, options: new MemoOptions { MaxSize = Memo.Unbounded });
        Nosy Key(int id) => new(id, () => function(++other));

        Assert.Equal((1, 2, 1), await Soon.OnThread(() => (function(Key(1)), function(Key(2)), function(Key(1)))));
        Assert.Equal(1, Memo.CacheOf(function).Stats.Hits);
        Assert.True(other > 100);
    }

    [Fact]
    public void A_static_initializer_may_call_a_memoized_method_of_its_type() => Assert.Equal((49, 49), (Initialised.Early, Initialised.Square(7)));

    [Fact]
    public async Task A_static_constructor_does_not_wait_for_a_body_that_needs_its_type()
    {
        var leader = Soon.OnThread(() => Lookup(1));
        Soon.Until(() => LookupCache.Stats.Misses == 1);

        Assert.Equal(1, await Soon.OnThread(() => Contested.Value));
        Assert.Equal(1, await leader);
    }

    [Memoize]
    private static int Lookup(int key)
    {
        // Holds the flight until the constructor waits for it, and then needs the constructor's type.
        Soon.Until(() => LookupCache.Stats.Hits + LookupCache.Stats.Misses > 1);
        return key + Contested.Zero;
    }

    private static class Contested
    {
        static Contested() => Value = Lookup(1);

        public static int Value { get; }

        public static int Zero { get; }
    }

    private static partial class Initialised
    {
        public static readonly int Early = Square(7);

        [Memoize]
        public static int Square(int x) => x * x;
    }

    private sealed class Nosy(int id, Action onEquals)
    {
        public int Id => id;

        public override bool Equals(object obj)
        {
            onEquals();
            return obj is Nosy other && other.Id == id;
        }

        public override int GetHashCode() => 0;
    }
}
