using Rote.Tests.Support;

namespace Rote.Tests.Handles;

public sealed partial class EntryTests : Suite
{
    [Theory]
    [MemberData(nameof(Addressable))]
    public async Task A_cancelled_token_changes_no_entry(Way way, bool isAsync)
    {
        using var rig = new Rig(way, isAsync);
        var cancelled = new CancellationToken(canceled: true);
        MemoEntry<string> entry = rig.Subject.For(1);
        await entry.SetAsync("kept");

        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => entry.SetAsync("other", cancelled).AsTask());
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => entry.RemoveAsync(cancelled).AsTask());
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => rig.Subject.Cache.ClearAsync(cancelled).AsTask());

        Assert.Equal((true, "kept"), await entry.TryGetAsync());
    }

    [Theory]
    [MemberData(nameof(Addressable))]
    public async Task Set_stores_nothing_while_caching_is_off(Way way, bool isAsync)
    {
        using var rig = new Rig(way, isAsync, new MemoOptions { MaxSize = 0 });

        rig.Subject.For(1).Set("set");

        Assert.Equal(("1#1", 0), (await rig.Call(), rig.Subject.Cache.Stats.Evictions));
    }

    [Fact]
    public async Task A_generic_function_has_tags_and_absent_entries_like_any_other()
    {
        using var scope = Memo.Isolate();
        Assert.Equal((false, 0), await EchoCache.For(1).TryGetAsync());
        Assert.Equal((1, 1, 200), (Echo(1), await EchoLater(1), await EchoLater(200)));
        Assert.Same(EchoLater(200), EchoLater(200));

        Memo.Invalidate("echo:1");

        Assert.Equal((0, 1), (EchoCache.Stats.Count, EchoLaterCache.Stats.Count));
    }

    [Memoize(Tags = ["echo:{value}"])]
    private static T Echo<T>(T value) => value;

    [Memoize(Tags = ["echo:{value}"])]
    private static Task<T> EchoLater<T>(T value) => Task.FromResult(value);
}
