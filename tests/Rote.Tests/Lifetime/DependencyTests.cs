using Rote.Tests.Support;

namespace Rote.Tests.Lifetime;

public sealed class DependencyTests : Suite
{
    private static readonly MemoOptions Tracking = new() { TrackDependencies = true };

    public static MatrixTheoryData<string, bool, bool, bool> Drops =>
        new(["remove", "set", "clear", "invalidate", "expire"], [false, true], [false, true], [false, true]);

    [Theory]
    [MemberData(nameof(Drops))]
    public async Task A_page_falls_with_its_price_at_any_depth(string drop, bool isAsync, bool priceWasStored, bool priceIsEvicted)
    {
        using var rig = new Rig(Way.Attribute, isAsync, new MemoOptions { MaxSize = 1, ExpireAfter = Seconds(10) });
        var section = Memo.Of(async (int key) => await rig.Call(key), options: Tracking with { MaxSize = 1 });
        var page = Memo.Of(async (int key) => $"page of {await section(key)}", options: Tracking);
        rig.NextRun("old", () => Memo.Current.Tag("price"));
        await (priceWasStored ? rig.Call(1) : Task.CompletedTask);
        await page(1);
        await (priceIsEvicted ? section(2) : Task.CompletedTask);
        Assert.Equal("page of old", await page(1));

        Drop(rig, drop);

        Assert.Equal(0, Memo.CacheOf(page).Stats.Count);
        Assert.NotEqual("page of old", await page(1));
    }

    [Fact]
    public async Task Other_pages_and_untracked_callers_stay()
    {
        using var rig = new Rig(Way.Attribute, isAsync: true);
        var page = Memo.Of((int key) => rig.Call(key), options: Tracking);
        var untracked = Memo.Of((int key) => rig.Call(key));
        var abovePlain = Memo.Of((int key) => untracked(key), options: Tracking);
        await Task.WhenAll(page(1), page(2), abovePlain(1));

        rig.Subject.For(1).Remove();

        Assert.Equal(["1#3", "2#2", "1#1"], [await page(1), await page(2), await abovePlain(1)]);
    }

    [Theory]
    [InlineData("remove")]
    [InlineData("set")]
    [InlineData("clear")]
    [InlineData("invalidate")]
    public async Task A_page_whose_price_is_dropped_in_flight_is_neither_stored_nor_shared(string drop)
    {
        using var rig = new Rig(Way.Attribute, isAsync: true);
        var page = Memo.Of((int key) => rig.Call(key), options: Tracking);
        var gate = rig.NextRunWaits(before: () => Memo.Current.Tag("price"));
        var early = page(1);

        Drop(rig, drop);
        string fresh = await page(1).WaitAsync(Soon.Limit);
        gate.Open("old");

        Assert.Equal(["old", fresh], [await early, await page(1)]);
    }

    [Fact]
    public async Task A_page_falls_when_its_price_is_refreshed()
    {
        using var rig = new Rig(Way.Attribute, isAsync: true, new MemoOptions { RefreshAfter = Seconds(10) });
        var page = Memo.Of((int key) => rig.Call(key), options: Tracking);
        await page(1);
        rig.Advance(10);

        await rig.Call(1);

        Soon.Until(() => Memo.CacheOf(page).Stats.Count == 0);
        Assert.Equal("1#2", await page(1));
    }

    [Fact]
    public async Task A_page_built_from_a_declined_price_is_not_stored()
    {
        using var rig = new Rig(Way.Attribute, isAsync: true);
        var page = Memo.Of((int key) => rig.Call(key), options: Tracking);
        rig.NextRun("placeholder", () => Memo.Current.DoNotStore());

        Assert.Equal(["placeholder", "1#2", "1#2"], [await page(1), await page(1), await page(1)]);
    }

    [Fact]
    public async Task A_price_with_caching_off_still_drops_its_page()
    {
        using var rig = new Rig(Way.Attribute, isAsync: true, new MemoOptions { MaxSize = 0 });
        var page = Memo.Of((int key) => rig.Call(key), options: Tracking);
        Assert.Equal(await page(1), await page(1));

        rig.Subject.For(1).Remove();

        Assert.Equal("1#2", await page(1));
    }

    [Fact]
    public void A_drop_climbs_a_chain_of_50_000()
    {
        using var scope = Memo.Isolate();
        var chain = Memo.Recursive<int, int>(
            (self, n) =>
            {
                Memo.Current.Tag($"link:{n}");
                return n == 0 ? 0 : self(n - 1);
            },
            Tracking);
        chain(50_000);

        Memo.Invalidate("link:10");

        Assert.Equal(10, Memo.CacheOf(chain).Stats.Count);
    }

    private static void Drop(Rig rig, string how)
    {
        Action drop = how switch
        {
            "remove" => () => rig.Subject.For(1).Remove(),
            "set" => () => rig.Subject.For(1).Set("new"),
            "clear" => rig.Subject.Cache.Clear,
            "invalidate" => () => Memo.Invalidate("price"),
            _ => () => rig.Advance(10),
        };
        drop();
    }
}
