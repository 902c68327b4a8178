namespace Rote.Stores.Tests;

/// <summary>Nodes that run at the same time, on the stores with leases and notifications.</summary>
public class FleetTests
{
    public static TheoryData<string> Coherent => Backend.Coherent;

    [Theory, MemberData(nameof(Coherent))]
    public async Task Changes_on_one_node_reach_the_memory_of_another(string kind)
    {
        using var backend = new Backend(kind);
        var (a, b, subject) = (backend.Node(), backend.Node(), new Subject(body: _ => Memo.Current.Tag("a b{}%é")));
        Action[] drops = [() => Memo.Invalidate("a b{}%é"), () => subject.Cache.For("key").Remove(), subject.Cache.Clear, Memo.ClearAll];

        foreach (var drop in drops)
        {
            var before = subject.On(b);
            a.Do(drop);
            await Eventually.True(() => subject.On(b) == before + 1);
        }

        a.Do(() => subject.Cache.For("key").Set(40));
        Assert.Equal(40, subject.On(a));
        await Eventually.True(() => subject.On(b) == 40);
    }

    [Theory, MemberData(nameof(Coherent))]
    public async Task A_tag_reaches_entries_that_do_not_persist_on_other_nodes(string kind)
    {
        using var backend = new Backend(kind);
        var (a, b, local) = (backend.Node(), backend.Node(), new MemoCache<int, int>(new() { Tags = ["tag"] }));
        b.Run(() => local.GetOrAdd(1, n => n));

        a.Do(() => Memo.Invalidate("tag"));

        await Eventually.True(() => b.Run(() => !local.For(1).Exists));
    }

    [Theory, MemberData(nameof(Coherent))]
    public void A_result_computed_just_after_an_invalidation_is_kept(string kind)
    {
        using var backend = new Backend(kind);
        var (a, subject) = (backend.Node(), new Subject(new() { Tags = ["tag"] }));

        for (var run = 1; run <= 10; run++)
        {
            var b = backend.Node();
            a.Do(() => Memo.Invalidate("tag"));
            Assert.Equal((run, run, run), (subject.On(b), subject.On(b), subject.On(a)));
        }
    }

    [Theory, MemberData(nameof(Coherent))]
    public async Task Of_several_nodes_that_miss_one_key_together_one_computes_and_renews_its_lease(string kind)
    {
        using var backend = new Backend(kind);
        var (subject, gate) = (new Subject(), new TaskCompletionSource());
        var stores = Enumerable.Range(0, 4).Select(_ => new SpyStore(backend.Open())).ToList();

        var calls = stores.Select(store => subject.OnAsync(backend.Node(store), gate: gate.Task)).ToList();
        await Eventually.True(() => stores.Count(store => store.Calls.Contains("lease refused")) == 3);
        await Eventually.True(() => stores.Any(store => store.Calls.Count(call => call == "lease") > 1));
        gate.SetResult();

        Assert.Equal(new[] { 1, 1, 1, 1 }, await Task.WhenAll(calls));
    }

    [Theory, MemberData(nameof(Coherent))]
    public async Task A_waiting_node_can_be_cancelled_and_takes_over_when_the_holder_fails(string kind)
    {
        using var backend = new Backend(kind);
        using var cancel = new CancellationTokenSource();
        var (subject, gate, store) = (new Subject(), new TaskCompletionSource(), new SpyStore(backend.Open()));
        var failing = subject.OnAsync(backend.Node(), gate: gate.Task);
        await Eventually.True(() => subject.Runs == 1);
        var (impatient, patient) = (backend.Node(store), subject.OnAsync(backend.Node()));
        var cancelled = subject.OnAsync(impatient, token: cancel.Token);
        await Eventually.True(() => store.Calls.Contains("lease refused"));

        cancel.Cancel();
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => cancelled);
        gate.SetException(new FormatException());

        await Assert.ThrowsAsync<FormatException>(() => failing);
        Assert.Equal(2, await patient);
        Assert.Empty(impatient.Errors);
    }

    [Theory, MemberData(nameof(Coherent))]
    public async Task A_node_gives_up_the_lease_of_a_result_that_was_removed_elsewhere(string kind)
    {
        using var backend = new Backend(kind);
        var (a, b, subject, gate) = (backend.Node(), backend.Node(), new Subject(), new TaskCompletionSource());
        var old = subject.OnAsync(a, gate: gate.Task);
        await Eventually.True(() => subject.Runs == 1);

        b.Do(() => subject.Cache.For("key").Remove());

        Assert.Equal(2, await subject.OnAsync(b).WaitAsync(Eventually.Patience));
        gate.SetResult();
        Assert.Equal((1, 2), (await old, subject.On(a)));
    }

    [Fact]
    public async Task Two_nodes_that_each_need_the_others_key_do_not_deadlock()
    {
        using var backend = new Backend("sqlite");
        var cache = new MemoCache<int, int>(new() { Name = "cycle", Version = "1", Persist = true });
        TaskCompletionSource[] started = [new(), new()];
        Task<int> Call(int key) => backend.Node().Run(async () => await cache.GetOrAddAsync(key, async (key, token) =>
        {
            started[key].SetResult();
            await started[1 - key].Task;
            return await cache.GetOrAddAsync(1 - key, async (_, _) => await Task.FromResult(7), token);
        }));

        Assert.Equal(new[] { 7, 7 }, await Task.WhenAll(Call(0), Call(1)).WaitAsync(Eventually.Patience));
    }
}
