using Rote.Tests.Support;

namespace Rote.Tests.Lifetime;

public sealed class DependencyGraphTests : Suite
{
    private static readonly MemoOptions Tracking = new() { TrackDependencies = true };

    [Fact]
    public async Task Evicting_one_page_leaves_the_other_pages_of_an_evicted_price_droppable()
    {
        using var rig = new Rig(Way.Attribute, isAsync: true, new MemoOptions { MaxSize = 1 });
        var evicted = Memo.Of((int key) => rig.Call(key), options: Tracking with { MaxSize = 1 });
        var kept = Memo.Of((int key) => rig.Call(key), options: Tracking);
        Assert.Equal(await evicted(1), await kept(1));
        await evicted(2);

        rig.Subject.For(1).Remove();

        Assert.Equal("1#3", await kept(1));
    }

    [Fact]
    public async Task A_page_that_gets_its_price_in_a_scope_of_its_own_does_not_depend_on_it()
    {
        using var rig = new Rig(Way.Attribute, isAsync: true);
        var page = Memo.Of(
            async () =>
            {
                using var inner = Memo.Isolate();
                string price = await rig.Call();
                rig.Subject.Cache.Clear();
                return price;
            },
            options: Tracking);

        Assert.Equal(["1#1", "1#1"], [await page(), await page()]);
    }

    [Fact]
    public void A_page_whose_price_is_removed_before_it_returns_is_never_stored()
    {
        using var scope = Memo.Isolate();
        var prices = new MemoCache<int, int>();
        var page = Memo.Of((int key) => (prices.GetOrAdd(key, _ => 1), prices.For(key).Remove()), options: Tracking);

        Assert.All(Enumerable.Range(0, 5), key => Assert.Equal(((1, true), 0), (page(key), Memo.CacheOf(page).Stats.Count)));
    }

    [Fact]
    public async Task A_page_expires_with_the_first_of_its_prices()
    {
        using var rig = new Rig(Way.Attribute, isAsync: true, new MemoOptions { ExpireAfter = Seconds(10) });
        var page = Memo.Of(async (int first, int second) => await rig.Call(first) + await rig.Call(second), options: Tracking);
        await rig.Call(1);
        rig.Advance(5);
        await page(1, 2);
        await page(2, 1);

        rig.Advance(5);

        Assert.Equal(0, Memo.CacheOf(page).Stats.Count);
    }

    [Fact]
    public async Task A_page_that_caught_a_failure_falls_when_the_price_is_set()
    {
        using var rig = new Rig(Way.Attribute, isAsync: true);
        var page = Memo.Of(() => rig.Call().ContinueWith(price => price.IsFaulted ? "unknown" : price.Result, TaskScheduler.Default), options: Tracking);
        rig.NextRunThrows(new FormatException());
        Assert.Equal(["unknown", "unknown"], [await page(), await page()]);

        rig.Subject.For(1).Set("known");

        Assert.Equal("known", await page());
    }
}
