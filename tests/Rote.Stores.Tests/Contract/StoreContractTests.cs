using System.Collections.Concurrent;
using static Rote.Stores.Tests.StoreExtensions;

namespace Rote.Stores.Tests;

/// <summary>What <see cref="IMemoStore"/> promises, on every store.</summary>
public class StoreContractTests
{
    private static readonly TimeSpan Long = TimeSpan.FromMinutes(5);

    [Theory, MemberData(nameof(Backend.All), MemberType = typeof(Backend))]
    public async Task Any_bytes_written_on_one_node_are_read_on_another(string kind)
    {
        using var backend = new Backend(kind);
        var (a, b) = (backend.Open(), backend.Open());
        var data = new byte[100_000];
        new Random(1).NextBytes(data);

        Assert.Null(await b.Get("key"));
        Assert.True(a.Write(new() { Key = "key", Data = data, Tags = ["tag"], Stamp = a.GetStamp(default) }, default));

        Assert.Equal(data, b.Read("key", ["tag"], default).ToArray());
        Assert.Null(await b.Get("KEY"));
    }

    [Theory, MemberData(nameof(Backend.All), MemberType = typeof(Backend))]
    public async Task Invalidating_drops_exactly_the_entries_with_the_tag_whichever_tags_the_reader_expects(string kind)
    {
        using var backend = new Backend(kind);
        var (a, b) = (backend.Open(), backend.Open());
        await a.Put("both", "1", "x", "y");
        await a.Put("other", "2", "x", "Y");

        await b.Drop("y", "unused");

        foreach (var likely in new string[][] { [], ["x"], ["x", "y"], ["y", "x"], ["z"] })
        {
            Assert.Null(await a.Get("both", likely));
            Assert.Equal("2", await a.Get("other", likely));
        }
    }

    [Theory, MemberData(nameof(Backend.All), MemberType = typeof(Backend))]
    public async Task A_write_is_refused_only_if_its_own_tag_was_invalidated_after_its_stamp(string kind)
    {
        using var backend = new Backend(kind);
        var (a, b) = (backend.Open(), backend.Open());
        var before = await a.GetStampAsync(default);

        var after = b.Invalidate(["never-seen"], default);

        Assert.False(await a.WriteAsync(Entry("late", "1", before, ["x", "never-seen"]), default));
        Assert.True(await a.WriteAsync(Entry("unrelated", "2", before, ["x"]), default));
        Assert.True(await a.WriteAsync(Entry("fresh", "3", after, ["never-seen"]), default));
        Assert.Equal([null, "2", "3"], await Task.WhenAll(b.Get("late"), b.Get("unrelated"), b.Get("fresh")));
    }

    [Theory, MemberData(nameof(Backend.All), MemberType = typeof(Backend))]
    public async Task Using_a_tag_again_does_not_revive_its_old_entries(string kind)
    {
        using var backend = new Backend(kind);
        var store = backend.Open();
        await store.Put("old", "1", "x");
        await store.Drop("x");

        await store.Put("new", "2", "x");

        Assert.Null(await store.Get("old", "x"));
        Assert.Equal("2", await store.Get("new", "x"));
    }

    [Theory, MemberData(nameof(Backend.All), MemberType = typeof(Backend))]
    public async Task A_replaced_entry_loses_its_old_tags(string kind)
    {
        using var backend = new Backend(kind);
        var store = backend.Open();
        await store.Put("key", "1", "old");
        await store.Put("key", "2", "new");

        await store.Drop("old");

        Assert.Equal("2", await store.Get("key"));
    }

    [Theory, MemberData(nameof(Backend.All), MemberType = typeof(Backend))]
    public async Task Tags_that_look_like_code_or_numbers_stay_text(string kind)
    {
        using var backend = new Backend(kind);
        var store = backend.Open();
        string[] tags = ["');DROP/**/TABLE/**/entries;--", "]]..redis.call('PING')..[[", "*", "%", "1", "1.0", "01", "1e0"];
        foreach (var tag in tags)
        {
            await store.Put(tag, tag, tag);
        }

        foreach (var tag in tags)
        {
            Assert.Equal(tag, await store.Get(tag));
            await store.Drop(tag);
            Assert.Null(await store.Get(tag));
        }
    }

    [Theory, MemberData(nameof(Backend.Coherent), MemberType = typeof(Backend))]
    public async Task An_entry_goes_when_its_lifetime_ends_and_takes_no_other_with_it(string kind)
    {
        using var backend = new Backend(kind);
        var store = backend.Open();
        await store.Put("lasting", "1", "x");

        await store.WriteAsync(Entry("brief", "2", store.GetStamp(default), ["x"], lifetime: TimeSpan.FromMilliseconds(20)), default);

        await Eventually.True(async () => await store.Get("brief") is null);
        Assert.Equal("1", await store.Get("lasting"));
        Assert.InRange(store.UtcNow, DateTimeOffset.UtcNow - Long, DateTimeOffset.UtcNow + Long);
    }

    [Theory, MemberData(nameof(Backend.Coherent), MemberType = typeof(Backend))]
    public async Task A_lease_has_one_owner_until_it_is_released_or_its_entry_is_written(string kind)
    {
        using var backend = new Backend(kind);
        var (a, b) = (backend.Open(), backend.Open());
        var (first, second) = (Guid.NewGuid(), Guid.NewGuid());

        Assert.True(a.TryLease("key", first, Long, default));
        Assert.True(a.TryLease("key", first, Long, default));
        await b.ReleaseAsync("key", second, default);
        Assert.False(await b.TryLeaseAsync("key", second, Long, default));

        await a.ReleaseAsync("key", first, default);
        Assert.True(await b.TryLeaseAsync("key", second, Long, default));

        Assert.True(b.Write(Entry("key", "1", b.GetStamp(default), ["x"], second), default));
        Assert.True(a.TryLease("key", first, Long, default));

        var stamp = a.GetStamp(default);
        await b.Drop("x");
        Assert.False(a.Write(Entry("key", "2", stamp, ["x"], first), default));
        Assert.True(b.TryLease("key", second, Long, default));
    }

    [Theory, MemberData(nameof(Backend.Coherent), MemberType = typeof(Backend))]
    public async Task An_owner_whose_lease_ran_out_cannot_write_past_the_next_one(string kind)
    {
        using var backend = new Backend(kind);
        var (a, b) = (backend.Open(), backend.Open());
        var (slow, next) = (Guid.NewGuid(), Guid.NewGuid());
        var stamp = a.GetStamp(default);
        a.TryLease("key", slow, TimeSpan.FromMilliseconds(20), default);

        await Eventually.True(() => b.TryLease("key", next, Long, default));

        Assert.False(a.Write(Entry("key", "slow", stamp, ["x"], slow), default));
        Assert.True(b.Write(Entry("key", "next", stamp, ["x"], next), default));
    }

    [Theory, MemberData(nameof(Backend.Coherent), MemberType = typeof(Backend))]
    public async Task Subscribers_hear_of_invalidations_unasked_and_by_the_time_a_stamp_is_issued(string kind)
    {
        using var backend = new Backend(kind);
        var (a, b) = (backend.Open(), backend.Open());
        await b.GetStampAsync(default);
        var heard = new ConcurrentQueue<string>();
        var subscription = b.Subscribe(tags => (tags ?? ["missed"]).ToList().ForEach(heard.Enqueue));

        await a.Drop("x", "y");
        await Eventually.True(() => heard.Contains("x") && heard.Contains("y"));

        await a.Drop("z");
        await b.GetStampAsync(default);
        Assert.Contains("z", heard);

        subscription.Dispose();
        await b.Drop("unheard");
        Assert.Equal(["x", "y", "z"], heard.Distinct().Order());
    }

    [Theory, MemberData(nameof(Backend.Coherent), MemberType = typeof(Backend))]
    public async Task The_log_is_bounded_and_a_write_from_before_its_start_is_refused(string kind)
    {
        using var backend = new Backend(kind);
        var store = backend.Open();
        await store.Put("bystander", "1", "untouched");
        var stamp = await store.GetStampAsync(default);

        await store.Drop("x");
        foreach (var tags in Enumerable.Range(0, 101_000).Select(i => $"t{i}").Chunk(500))
        {
            await store.Drop(tags);
        }

        Assert.False(await store.WriteAsync(Entry("key", "2", stamp, ["x"]), default));
        Assert.False(await store.WriteAsync(Entry("key", "2", stamp, ["untouched"]), default));
        Assert.Equal("1", await store.Get("bystander"));
        Assert.True(await store.Put("key", "3", "x"));
    }
}
