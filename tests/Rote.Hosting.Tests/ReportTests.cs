using System.Collections;
using System.Diagnostics;
using System.Reflection;
using Microsoft.Extensions.Time.Testing;

namespace Rote.Hosting.Tests;

public class ReportTests
{
    [Fact]
    public void The_report_ranks_by_time_saved_and_points_out_caches_that_do_not_help()
    {
        var clock = new FakeTimeProvider();
        using var scope = Memo.Isolate(settings => settings.Clock = clock);

        Func<int, int>[] functions = [Call("quick", 1, 1, 1, 1, 1), Call("slow", 10, 1, 1), Call("useless", 1, 1, 2), Call("small", 1, 0, 0, 1, 2, 3, 4, 5, 6)];

        string[] rows = Memo.Report().Split(Environment.NewLine)[1..];
        Assert.Equal(["slow", "quick", "small", "useless"], rows.Select(row => row.Split(' ')[0]));
        Assert.EndsWith("10 s", rows[0]);
        Assert.EndsWith("3 s", rows[1]);
        Assert.Contains("keeps evicting", rows[2]);
        Assert.Contains("never hit", rows[3]);
        GC.KeepAlive(functions);

        Func<int, int> Call(string name, int seconds, params int[] keys)
        {
            var function = Memo.Of(
                (int key) =>
                {
                    clock.Advance(TimeSpan.FromSeconds(seconds));
                    return key;
                },
                new MemoOptions { Name = name, MaxSize = 2 });
            Array.ForEach(keys, key => function(key));
            return function;
        }
    }

    [Fact]
    public void A_debugger_shows_a_handles_counters_and_entries()
    {
        using var scope = Memo.Isolate();
        Guid price = Shop.Price(7);

        Type proxy = Type.GetType(Shop.PriceCache.GetType().GetCustomAttribute<DebuggerTypeProxyAttribute>().ProxyTypeName);
        object view = Activator.CreateInstance(proxy, Shop.PriceCache);
        object entry = Assert.Single((IEnumerable)Read(view, "Entries"));

        Assert.StartsWith("Prices: 0 hits, 1 misses", Shop.PriceCache.ToString());
        Assert.Equal(Shop.PriceCache.Stats, Read(view, "Stats"));
        Assert.Equal(("Price(id: 7)", price), (Read(entry, "Call"), Read(entry, "Result")));

        static object Read(object owner, string property) => owner.GetType().GetProperty(property).GetValue(owner);
    }
}
