namespace Rote.Stores.Tests;

public class OutageTests
{
    public static MatrixTheoryData<string, bool> Outages => new(Backend.RedisServers.Select(row => row.Data), [true, false]);

    [Theory, MemberData(nameof(Outages))]
    public async Task With_Redis_out_of_reach_calls_compute_one_error_is_reported_and_invalidations_are_replayed(string kind, bool freezes)
    {
        using var backend = new Backend(kind);
        var subject = new Subject(new() { Tags = ["tag"] });
        var (proxy, healthy) = (backend.Own(new FaultyProxy(backend.Address)), backend.Node());
        var node = await Connect(backend, proxy);
        subject.On(healthy);

        (freezes ? (Action)proxy.Freeze : proxy.Cut)();
        for (var i = 0; i < 200; i++)
        {
            Assert.Equal(i + 2, i % 2 == 0 ? subject.On(node, $"{i}") : await subject.OnAsync(node, $"{i}"));
        }

        node.Do(() => Memo.Invalidate("tag"));
        Assert.Contains("RedisStore failed", Assert.Single(node.Errors).Message);
        Assert.True(subject.Stats(node).StoreErrors >= 200);
        Assert.Equal(1, subject.On(healthy));

        proxy.Mend();
        await Eventually.True(() => subject.On(healthy) != 1);
    }

    [Theory, MemberData(nameof(Backend.RedisServers), MemberType = typeof(Backend))]
    public async Task A_node_that_missed_a_message_serves_nothing_stale_after_reconnecting(string kind)
    {
        using var backend = new Backend(kind);
        var (subject, proxy) = (new Subject(new() { Tags = ["tag"] }), backend.Own(new FaultyProxy(backend.Address)));
        var store = backend.Own(new RedisStore(proxy.Address) { KeyPrefix = backend.Prefix, Timeout = Eventually.Patience });
        var node = backend.Node(store);
        subject.On(node);

        proxy.Cut();
        await Eventually.True(async () => !await Answers(store));
        backend.Node().Do(() => Memo.Invalidate("tag"));
        Assert.Equal(1, subject.On(node));
        proxy.Mend();
        await Eventually.True(() => Answers(store));

        Assert.Equal(2, subject.On(node));
    }

    [Fact]
    public async Task A_program_starts_while_Redis_is_down_and_uses_it_once_it_is_up()
    {
        using var backend = new Backend("garnet");
        var (subject, proxy) = (new Subject(), backend.Own(new FaultyProxy(backend.Address)));
        proxy.Cut();
        var node = backend.Own(new Node(backend.Own(new RedisStore(proxy.Address) { KeyPrefix = backend.Prefix })));

        Assert.Equal((1, 1), (subject.On(node), subject.On(node)));
        Assert.Single(node.Errors);

        proxy.Mend();
        var healthy = backend.Node();
        await Eventually.True(() =>
        {
            var key = Guid.NewGuid().ToString();
            return subject.On(node, key) == subject.On(healthy, key);
        });
    }

    [Fact]
    public async Task Each_outage_is_reported_once_and_a_store_that_only_reads_is_one_outage()
    {
        using var backend = new Backend("dictionary");
        var (store, subject, key) = (new SpyStore(backend.Open()), new Subject(), 0);
        var node = backend.Node(store);

        for (var outage = 1; outage <= 2; outage++)
        {
            store.Calls.Clear();
            store.Before = operation => operation == "write" ? throw new IOException("The disk is full.") : Task.CompletedTask;
            await Eventually.True(() => subject.On(node, $"{key++}") > 0 && store.Calls.Count(call => call == "write") >= 3);
            Assert.Equal(outage, node.Errors.Count);

            store.Before = null;
            await Eventually.True(() => subject.On(node, $"{++key}") == subject.On(backend.Node(), $"{key}"));
        }

        Assert.Contains("subject: SpyStore failed", node.Errors.First().Message);
        Assert.Contains("The disk is full.", node.Errors.First().Message);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(20_000)]
    public async Task A_node_never_reads_back_what_it_invalidated_during_an_outage(int otherTags)
    {
        using var backend = new Backend("dictionary");
        var (store, subject) = (new SpyStore(backend.Open()), new Subject(new() { Tags = ["tag"] }));
        var node = backend.Node(store);
        subject.On(node);
        store.Before = operation => operation == "invalidate" ? throw new IOException() : Task.CompletedTask;

        node.Do(() => Enumerable.Range(0, otherTags).Select(i => $"{i}").Prepend("tag").ToList().ForEach(Memo.Invalidate));
        await Eventually.True(() => store.Calls.Count(call => call == "invalidate") >= 3);
        Assert.Equal(2, subject.On(node));

        store.Before = null;
        await Eventually.True(() => subject.On(backend.Node()) != 1);
    }

    private static async Task<Node> Connect(Backend backend, FaultyProxy proxy)
    {
        var store = backend.Own(new RedisStore(proxy.Address) { KeyPrefix = backend.Prefix });
        await Eventually.True(() => Answers(store));
        return backend.Own(new Node(store));
    }

    private static async Task<bool> Answers(IMemoStore store) => await Record.ExceptionAsync(() => store.GetStampAsync(default).AsTask()) is null;
}
