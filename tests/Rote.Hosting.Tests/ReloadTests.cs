using Microsoft.Extensions.Configuration;

namespace Rote.Hosting.Tests;

public class ReloadTests
{
    [Fact]
    public void A_changed_override_applies_and_a_removed_one_reverts()
    {
        using var scope = Memo.Isolate();
        using var host = new TestHost("Prices:MaxSize=5");
        Guid first = Shop.Price(1);

        host.Reload("Prices:MaxSize=6");
        Assert.Equal(6, Shop.PriceCache.Stats.MaxSize);
        host.Reload();
        Assert.Equal(100, Shop.PriceCache.Stats.MaxSize);
        Assert.Equal(first, Shop.Price(1));
    }

    [Theory]
    [InlineData("Prices:ExpireAfter=soon")]
    [InlineData("Prices:ExpireAftr=1m")]
    [InlineData("Prcies:ExpireAfter=1m")]
    [InlineData("Prices=1m")]
    [InlineData("Prices:RefreshAfter=5m", "Prices:ExpireAfter=2m")]
    public void A_bad_reload_keeps_the_settings_and_the_entries_and_is_reported_once(params string[] mistake)
    {
        using var scope = Memo.Isolate();
        using var host = new TestHost("Prices:ExpireAfter=1m");
        Guid first = Shop.Price(1);

        host.Reload([.. mistake, "Numbers:MaxSize=7"]);
        host.Reload([.. mistake, "Numbers:MaxSize=8"]);

        Assert.Single(host.Warnings);
        Assert.Equal((first, 8), (Shop.Price(1), Shop.NumbersCache.Stats.MaxSize));
        host.Clock.Advance(TimeSpan.FromSeconds(61));
        Assert.NotEqual(first, Shop.Price(1));
    }

    [Fact]
    public void Configuration_lies_over_overrides_made_in_code_and_leaves_them_behind()
    {
        using var scope = Memo.Isolate(settings => settings.Overrides["Numbers"] = new() { MaxSize = 3, CopyResult = true });
        using var host = new TestHost("Numbers:MaxSize=5");

        Assert.Equal(5, Shop.NumbersCache.Stats.MaxSize);
        Assert.NotSame(Shop.Numbers(), Shop.Numbers());
        host.Reload();
        Assert.Equal(3, Shop.NumbersCache.Stats.MaxSize);
    }

    [Fact]
    public async Task Saving_the_settings_file_takes_effect()
    {
        using var scope = Memo.Isolate();
        using var folder = new TempFolder();
        Save(5);
        using var host = new TestHost(builder => builder.Configuration.AddJsonFile(folder.File("a.json"), optional: false, reloadOnChange: true));
        Assert.Equal(5, Shop.PriceCache.Stats.MaxSize);

        Save(6);

        await Eventually.True(() => Shop.PriceCache.Stats.MaxSize == 6);

        void Save(int size) => File.WriteAllText(folder.File("a.json"), $$"""{ "Rote:Caches:Prices:MaxSize": {{size}} }""");
    }
}
