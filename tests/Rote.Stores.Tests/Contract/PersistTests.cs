using System.Numerics;

namespace Rote.Stores.Tests;

/// <summary>What <c>Persist</c> promises, on every store. Each new node is a restart.</summary>
public partial class PersistTests
{
    public static TheoryData<string> All => Backend.All;

    [Theory, MemberData(nameof(All))]
    public async Task A_result_is_stored_by_the_time_its_call_returns_and_counts_as_a_store_hit_later(string kind)
    {
        using var backend = new Backend(kind);
        var (subject, first, second) = (new Subject(), backend.Node(), backend.Node());

        Assert.Equal((1, 2), (subject.On(first, "sync"), await subject.OnAsync(first, "async")));
        Assert.Equal((1, 2, 1), (await subject.OnAsync(second, "sync"), subject.On(second, "async"), subject.On(second, "sync")));

        Assert.True(subject.Stats(first) is { Hits: 0, Misses: 2, StoreHits: 0, StoreErrors: 0 });
        Assert.True(subject.Stats(second) is { Hits: 3, Misses: 0, StoreHits: 2, StoreErrors: 0, Count: 2 });
    }

    [Theory, MemberData(nameof(All))]
    public async Task Tuples_fields_and_unusual_values_come_back_whole(string kind)
    {
        using var backend = new Backend(kind);
        var (first, second) = (backend.Node(), backend.Node());
        await first.Run(CallAll);

        await second.Run(CallAll);

        Assert.Empty(first.Errors);
        Assert.All(second.Run(() => Memo.Caches.Select(cache => cache.Stats).ToList()), stats => Assert.Equal(0, stats.Misses));

        static async Task CallAll()
        {
            Assert.Equal((7, "é😀", (double.NaN, 1.50m)), Tuple(7));
            Assert.Equal(3, Fields(3).X);
            Assert.Equal(BigInteger.Parse("354224848179261915075", null), Fib(100));
            Assert.Null(await Nothing(1));
            Assert.Equal([0, 1, 2], Lazy(3));
            Assert.Equal([5], Twice(5)[..1]);
            Assert.Equal(["5", "5"], Twice("5"));
            Assert.Equal(("Int32", "String"), (Owner<int>.Name(), Owner<string>.Name()));
            Assert.Equal((1, 2), (Overload(1), Overload(1L)));
        }
    }

    [Theory, MemberData(nameof(All))]
    public async Task Each_way_of_dropping_reaches_the_store_from_a_node_that_never_saw_the_entry(string kind)
    {
        using var backend = new Backend(kind);
        var subject = new Subject(new() { Tags = ["declared"] }, key => Memo.Current.Tag($"body {key} é\uD800"));
        Func<Task>[] drops =
        [
            () => Sync(() => Assert.True(subject.Cache.For("key").Remove())),
            async () => Assert.True(await subject.Cache.For("key").RemoveAsync()),
            () => Sync(subject.Cache.Clear),
            () => subject.Cache.ClearAsync().AsTask(),
            () => Sync(() => Memo.Invalidate("declared")),
            () => Memo.InvalidateAsync("body key é\uD800").AsTask(),
            () => Sync(Memo.ClearAll),
        ];

        foreach (var drop in drops)
        {
            var before = subject.On(backend.Node());
            await backend.Node().Run(drop);
            Assert.Equal(before + 1, subject.On(backend.Node()));
        }

        static Task Sync(Action action)
        {
            action();
            return Task.CompletedTask;
        }
    }

    [Theory, MemberData(nameof(All))]
    public void Dropping_leaves_other_keys_tags_and_functions_alone(string kind)
    {
        using var backend = new Backend(kind);
        var (subject, other, node) = (new Subject(body: _ => Memo.Current.Tag("é\uD800")), new Subject(new() { Name = "other" }), backend.Node());
        subject.On(node);

        node.Do(() =>
        {
            Assert.False(subject.Cache.For("another").Remove());
            Memo.Invalidate("é\uD801");
            other.Cache.Clear();
        });

        Assert.Equal(1, subject.On(backend.Node()));
    }

    [Theory, MemberData(nameof(All))]
    public async Task A_handle_sets_and_reads_stored_results(string kind)
    {
        using var backend = new Backend(kind);
        var (subject, writer, reader) = (new Subject(new() { Tags = ["tag"] }), backend.Node(), backend.Node());
        subject.On(writer);

        writer.Do(() => subject.Cache.For("key").Set(40));
        await writer.Run(() => subject.Cache.For("other").SetAsync(41));

        Assert.Equal((true, 40), await reader.Run(() => subject.Cache.For("key").TryGetAsync()));
        Assert.Equal((true, false), reader.Run(() => (subject.Cache.For("other").Exists, subject.Cache.For("absent").Exists)));
        Assert.True(subject.Stats(reader) is { Hits: 0, Misses: 0, StoreHits: 0 });
        Assert.Equal((40, 41), (subject.On(writer), subject.On(reader, "other")));
    }

    [Theory, MemberData(nameof(All))]
    public void Versions_keep_their_own_results_and_share_invalidations(string kind)
    {
        using var backend = new Backend(kind);
        var (old, current) = (new Subject(), new Subject(new() { Version = "2" }));
        old.On(backend.Node());
        current.On(backend.Node());
        Assert.Equal((1, 1, 1), (old.On(backend.Node()), old.Runs, current.Runs));

        backend.Node().Do(() => current.Cache.For("key").Remove());
        Assert.Equal(2, old.On(backend.Node()));

        backend.Node().Do(current.Cache.Clear);
        Assert.Equal(3, old.On(backend.Node()));
    }

    [Theory, MemberData(nameof(All))]
    public void A_result_is_not_kept_if_a_tag_that_it_gets_at_the_end_was_invalidated_elsewhere_while_it_ran(string kind)
    {
        using var backend = new Backend(kind);
        var (a, b, subject) = (backend.Node(), backend.Node(), new Subject());
        subject.Body = _ =>
        {
            b.Do(() => Memo.Invalidate("late"));
            Memo.Current.Tag("late");
        };
        subject.On(a);
        subject.Body = null;

        Assert.Equal(2, subject.On(a));
    }

    [Theory, MemberData(nameof(All))]
    public async Task After_a_removal_a_new_call_neither_waits_for_the_old_body_nor_is_overwritten_by_it(string kind)
    {
        using var backend = new Backend(kind);
        var (node, subject, gate) = (backend.Node(), new Subject(), new TaskCompletionSource());
        var old = subject.OnAsync(node, gate: gate.Task);
        await Eventually.True(() => subject.Runs == 1);

        node.Do(() => subject.Cache.For("key").Remove());
        Assert.Equal(2, await subject.OnAsync(node));
        gate.SetResult();

        Assert.Equal((1, 2), (await old, subject.On(backend.Node())));
    }

    [Theory, MemberData(nameof(All))]
    public void Failures_and_results_that_decline_are_not_stored(string kind)
    {
        using var backend = new Backend(kind);
        var subject = new Subject(body: _ => throw new FormatException());
        Assert.Throws<FormatException>(() => subject.On(backend.Node()));

        subject.Body = _ => Memo.Current.DoNotStore();

        Assert.Equal((2, 3), (subject.On(backend.Node()), subject.On(backend.Node())));
    }

    [Theory, MemberData(nameof(All))]
    public void A_body_that_calls_its_own_key_does_not_wait_for_its_own_lease(string kind)
    {
        using var backend = new Backend(kind);
        var subject = new Subject();
        subject.Body = _ => Assert.True(subject.Runs == 2 || subject.Call() == 2);

        Assert.Equal(1, subject.On(backend.Node()));
    }

    [Memoize(Persist = true)]
    private static (int, string, (double, decimal)) Tuple(int n) => (n, "é😀", (double.NaN, 1.50m));

    [Memoize(Persist = true)]
    private static OnlyFields Fields(int x) => new() { X = x };

    [Memoize(Persist = true)]
    private static BigInteger Fib(int n) => n < 2 ? n : Fib(n - 1) + Fib(n - 2);

    [Memoize(Persist = true)]
    private static ValueTask<string> Nothing(int n) => new((string)null);

    [Memoize(Persist = true)]
    private static IEnumerable<int> Lazy(int count) => Enumerable.Range(0, count).Where(n => n >= 0);

    [Memoize(Persist = true, CopyResult = true)]
    private static T[] Twice<T>(T item) => [item, item];

    [Memoize(Persist = true)]
    private static int Overload(int n) => 1;

    [Memoize(Persist = true)]
    private static int Overload(long n) => 2;

    private struct OnlyFields
    {
        public int X;
    }

    private static partial class Owner<T>
    {
        [Memoize(Persist = true, Version = "1")]
        public static string Name() => typeof(T).Name;
    }
}
