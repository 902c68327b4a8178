using System.Collections.Concurrent;
using StackExchange.Redis;
using static Rote.Stores.Tests.StoreExtensions;

namespace Rote.Stores.Tests;

public class RedisStoreTests
{
    [Theory, MemberData(nameof(Backend.RedisKinds), MemberType = typeof(Backend))]
    public async Task Prefixes_share_nothing_whatever_they_contain(string kind)
    {
        using var backend = new Backend(kind);
        var connection = backend.Own(await ConnectionMultiplexer.ConnectAsync(backend.Address));
        string[] endings = ["", "{}", "%7B%7D", "{", " é*"];
        var stores = endings.Select(ending => backend.Own(new RedisStore(connection) { KeyPrefix = backend.Prefix + ending, Timeout = Eventually.Patience })).ToList();
        foreach (var store in stores)
        {
            await store.Put("key", store.KeyPrefix, "x");
        }

        foreach (var store in stores)
        {
            Assert.Equal(store.KeyPrefix, await store.Get("key", "x"));
            await store.Drop("x");
            store.Dispose();
        }

        Assert.True(connection.IsConnected);
    }

    [Theory, MemberData(nameof(Backend.RedisKinds), MemberType = typeof(Backend))]
    public async Task A_lost_tag_record_makes_its_entries_invalid(string kind)
    {
        using var backend = new Backend(kind);
        var (store, redis) = (backend.Open(), await Connect(backend));
        await store.Put("key", "1", "x");

        Assert.True(await redis.KeyDeleteAsync(ControlKey(backend, "tag:x")));
        await store.Put("other", "2", "x");

        Assert.Null(await store.Get("key", "x"));
    }

    [Theory, MemberData(nameof(Backend.RedisKinds), MemberType = typeof(Backend))]
    public async Task A_lost_log_refuses_writes_that_were_under_way_and_warns_subscribers(string kind)
    {
        using var backend = new Backend(kind);
        var (store, redis) = (backend.Open(), await Connect(backend));
        var stamp = await store.GetStampAsync(default);
        var heard = new ConcurrentQueue<IReadOnlyList<string>>();
        store.Subscribe(heard.Enqueue);

        Assert.True(await redis.KeyDeleteAsync(ControlKey(backend, "log")));

        await Eventually.True(() => heard.Contains(null));
        Assert.False(await store.WriteAsync(Entry("key", "1", stamp, ["x"]), default));
        Assert.True(await store.Put("key", "2", "x"));
    }

    [Theory, MemberData(nameof(Backend.RedisKinds), MemberType = typeof(Backend))]
    public async Task Entries_and_tag_records_all_expire(string kind)
    {
        using var backend = new Backend(kind);
        var redis = await Connect(backend);
        var store = backend.Own(new RedisStore(backend.Address) { KeyPrefix = backend.Prefix, Retention = TimeSpan.FromHours(1), Timeout = Eventually.Patience });

        await store.Put("key", "1", "x");

        foreach (var key in new[] { $"{backend.Prefix}:1:{{key}}", ControlKey(backend, "tag:x") })
        {
            Assert.InRange((await redis.KeyTimeToLiveAsync(key)).Value.TotalMinutes, 50, 61);
        }
    }

    [Fact]
    public async Task An_entry_in_format_1_is_still_read()
    {
        using var backend = new Backend("garnet");
        var redis = await Connect(backend);
        await redis.StringSetAsync(ControlKey(backend, "tag:x"), "00112233445566ff");
        await redis.StringSetAsync($"{backend.Prefix}:1:{{key}}", "x 00112233445566ff\nthe data");

        Assert.Equal("the data", await backend.Open().Get("key"));
    }

    [Theory]
    [InlineData("")]
    [InlineData("no line end")]
    [InlineData("odd\ndata")]
    [InlineData("é é\ndata")]
    public async Task A_value_that_Rote_did_not_write_is_a_miss(string value)
    {
        using var backend = new Backend("garnet");
        await (await Connect(backend)).StringSetAsync($"{backend.Prefix}:1:{{key}}", value);

        Assert.Null(await backend.Open().Get("key"));
    }

    [Theory]
    [InlineData(" {0} ")]
    [InlineData("{0}, abortConnect=true")]
    [InlineData("redis://{0}")]
    [InlineData("REDIS://{0}/0")]
    public async Task Connection_strings_work_as_people_write_them(string format)
    {
        using var backend = new Backend("garnet");
        await backend.Open().Put("key", "1");

        using var store = new RedisStore(string.Format(null, format, backend.Address)) { KeyPrefix = backend.Prefix, Timeout = Eventually.Patience };

        Assert.Equal("1", await store.Get("key"));
    }

    [Theory]
    [InlineData("password=secret")]
    [InlineData("http://:secret@127.0.0.1")]
    [InlineData("redis://:secret@127.0.0.1/first")]
    public void A_connection_string_with_no_server_is_refused_without_showing_its_password(string text)
    {
        var error = Assert.Throws<ArgumentException>(() => new RedisStore(text));

        Assert.Contains("host:6379", error.Message);
        Assert.DoesNotContain("secret", error.Message);
    }

    private static string ControlKey(Backend backend, string name) => $"{backend.Prefix}:1:{{{backend.Prefix}:1:}}:{name}";

    private static async Task<IDatabase> Connect(Backend backend) => backend.Own(await ConnectionMultiplexer.ConnectAsync(backend.Address)).GetDatabase();
}
