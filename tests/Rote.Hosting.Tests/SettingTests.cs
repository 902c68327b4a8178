using System.Text;
using Microsoft.Extensions.Configuration;

namespace Rote.Hosting.Tests;

public class SettingTests
{
    [Theory]
    [InlineData("10000", 10_000)]
    [InlineData(" 10,000 ", 10_000)]
    [InlineData("10 000", 10_000)]
    [InlineData("10\u202F000", 10_000)]
    [InlineData("10_000", 10_000)]
    [InlineData("10'000", 10_000)]
    [InlineData("1,00,000", 100_000)]
    [InlineData("1.000.000", 1_000_000)]
    [InlineData("10000.0", 10_000)]
    [InlineData("1E+04", 10_000)]
    [InlineData("\"250\"", 250)]
    [InlineData("\uFEFF250\r", 250)]
    [InlineData("0", 0)]
    [InlineData("Unbounded", Memo.Unbounded)]
    [InlineData("", 100)]
    public void Sizes_are_read_as_people_type_them(string typed, long size)
    {
        using var scope = Memo.Isolate();
        using var host = new TestHost($"Prices:MaxSize={typed}");

        Assert.Equal(size, Shop.PriceCache.Stats.MaxSize);
        Assert.Empty(host.Warnings);
    }

    [Theory]
    [InlineData("90s", 90)]
    [InlineData(" 5 Minutes ", 300)]
    [InlineData("02:00:00", 7200)]
    public void An_expiry_replaces_the_declared_one(string typed, int seconds)
    {
        using var scope = Memo.Isolate();
        using var host = new TestHost($"Prices:ExpireAfter={typed}");
        Guid first = Shop.Price(1);

        host.Clock.Advance(TimeSpan.FromSeconds(seconds - 1));
        Assert.Equal(first, Shop.Price(1));
        host.Clock.Advance(TimeSpan.FromSeconds(2));
        Assert.NotEqual(first, Shop.Price(1));
    }

    [Fact]
    public void Never_lifts_a_declared_expiry()
    {
        using var scope = Memo.Isolate();
        using var host = new TestHost("Prices:ExpireAfter=Never");
        Guid first = Shop.Price(1);

        host.Clock.Advance(TimeSpan.FromDays(1));

        Assert.Equal(first, Shop.Price(1));
    }

    [Theory]
    [InlineData("never", 61, false)]
    [InlineData("forever", 1000, true)]
    public void Never_and_forever_are_opposites_for_stale_results(string typed, int minutes, bool servesStale)
    {
        using var scope = Memo.Isolate();
        using var host = new TestHost($"Flaky:StaleOnError={typed}");
        Shop.Flaky("a", fails: false);

        host.Clock.Advance(TimeSpan.FromMinutes(minutes));

        Assert.Equal(servesStale, Record.Exception(() => Shop.Flaky("a", fails: true)) is null);
    }

    [Theory]
    [InlineData("TRUE", true)]
    [InlineData(" yes", true)]
    [InlineData("On", true)]
    [InlineData("1", true)]
    [InlineData("No", false)]
    [InlineData("0", false)]
    public void Switches_are_read_as_people_type_them(string typed, bool isOn)
    {
        using var scope = Memo.Isolate();
        using var host = new TestHost($"Numbers:CopyResult={typed}");

        Assert.Equal(isOn, !ReferenceEquals(Shop.Numbers(), Shop.Numbers()));
        Assert.Empty(host.Warnings);
    }

    [Theory]
    [InlineData("Rote.Hosting.Tests.Shop.Stock:MaxSize")]
    [InlineData(" rote.hosting.tests.shop.stock : max size ")]
    [InlineData("ROTE_HOSTING_TESTS_SHOP_STOCK:MAX_SIZE")]
    [InlineData("Rote:Hosting:Tests:Shop:Stock:max-size")]
    public void Names_are_read_as_people_type_them(string key)
    {
        using var scope = Memo.Isolate();
        using var host = new TestHost($"{key}=7");

        Assert.Empty(host.Warnings);
        Assert.Equal(7, Shop.StockCache.Stats.MaxSize);
    }

    [Theory]
    [InlineData("utf-8", NormalizationForm.FormC)]
    [InlineData("utf-16", NormalizationForm.FormD)]
    public void A_file_may_have_a_byte_order_mark_and_any_accents(string encoding, NormalizationForm form)
    {
        using var scope = Memo.Isolate();
        using var folder = new TempFolder();
        File.WriteAllText(folder.File("a.json"), """{ "rote": { "caches": { "größe: CAFÉS": { "maxSize": 7 } } } }""".Normalize(form), Encoding.GetEncoding(encoding));
        using var host = new TestHost(builder => builder.Configuration.AddJsonFile(folder.File("a.json")));

        Assert.Empty(host.Warnings);
        Assert.Equal(7, Shop.SizeCache.Stats.MaxSize);
    }

    [Theory]
    [InlineData("Rote_Hosting_Tests_Shop_Stock", "7", 7)]
    [InlineData("Rote__Hosting__Tests__Shop__Stock", "7", 7)]
    [InlineData("Rote_Hosting_Tests_Shop_Stock", " ", 10_000)]
    public void An_environment_variable_wins_over_an_earlier_source_that_spells_the_name_with_dots(string name, string value, long size)
    {
        using var scope = Memo.Isolate();
        string prefix = $"T{Guid.NewGuid():N}_";
        Environment.SetEnvironmentVariable($"{prefix}Rote__Caches__{name}__MaxSize", value);
        using var host = new TestHost(builder => builder.Configuration.AddEnvironmentVariables(prefix), "Rote.Hosting.Tests.Shop.Stock:MaxSize=5");

        Assert.Empty(host.Warnings);
        Assert.Equal(size, Shop.StockCache.Stats.MaxSize);
    }

    [Fact]
    public void A_function_that_is_made_later_is_known_by_its_name()
    {
        using var scope = Memo.Isolate();
        using var host = new TestHost("made_later:MaxSize=7");

        var twice = Memo.Of((int x) => 2 * x, new MemoOptions { Name = "Made.Later" });

        Assert.Empty(host.Warnings);
        Assert.Equal(7, Memo.CacheOf(twice).Stats.MaxSize);
    }

    [Fact]
    public void A_name_that_arises_at_run_time_gets_its_settings()
    {
        using var scope = Memo.Isolate();
        string name = $"tenant-{Guid.NewGuid()}";
        using var host = new TestHost($"{name}:MaxSize=7");

        Assert.Equal(7, new MemoCache<int, int>(new MemoOptions { Name = name }).Stats.MaxSize);
    }

    [Theory]
    [InlineData("Prices:MaxSize=unbouned", "Did you mean \"unbounded\"?")]
    [InlineData("Prices:MaxSize=-1", "0 to turn caching off")]
    [InlineData("Prices:MaxSize=1,5", "whole number")]
    [InlineData("Prices:MaxSize=2.5", "whole number")]
    [InlineData("Prices:MaxSize=1e40", "whole number")]
    [InlineData("Prices:MaxSize=10.000", "ambiguous")]
    [InlineData("Prices:MaxSize:0=5", "not a list")]
    [InlineData("Prices:ExpireAfter=30", "needs a unit")]
    [InlineData("Prices:ExpireAfter=5 minuets", "Did you mean \"minutes\"?")]
    [InlineData("Prices:ExpireAfter=nevr", "Did you mean \"never\"?")]
    [InlineData("Prices:Persist=ture", "Did you mean \"true\"?")]
    [InlineData("Prices:ExpiresAfter=5m", "Did you mean \"ExpireAfter\"?")]
    [InlineData("Prices:Colour=red", "The properties are MaxSize")]
    [InlineData("Prices:Tags:0=a", "Declare it on the function")]
    [InlineData("Prices=5m", "Rote:Caches:<name>:<Property>")]
    [InlineData("Prcies:MaxSize=5", "Did you mean \"Prices\"?")]
    [InlineData("Shop.Stock:MaxSize=5", "Did you mean \"Rote.Hosting.Tests.Shop.Stock\"?")]
    [InlineData("Stok:MaxSize=5", "Did you mean \"Rote.Hosting.Tests.Shop.Stock\"?")]
    [InlineData("twin-name:MaxSize=5", "\"twin.name\" or \"twin_name\"")]
    [InlineData("zzzzzzzz:MaxSize=5", "names no known cache")]
    public void A_mistake_is_reported_with_its_fix_and_the_rest_applies(string setting, string advice)
    {
        using var scope = Memo.Isolate();
        using var host = new TestHost(setting, "Numbers:MaxSize=7");

        string warning = Assert.Single(host.Warnings);
        Assert.StartsWith($"Rote:Caches:{setting.Split(':', '=')[0]}", warning);
        Assert.Contains(advice, warning);
        Assert.Equal((100, 7), (Shop.PriceCache.Stats.MaxSize, Shop.NumbersCache.Stats.MaxSize));
    }

    [Theory]
    [InlineData("Rote:Cache:Prices:MaxSize=5", true)]
    [InlineData("Rote:Prices:MaxSize=5", true)]
    [InlineData("Rote:Redis=localhost", false)]
    public void A_setting_outside_the_caches_section_is_reported_if_it_was_meant_for_a_cache(string setting, bool isReported)
    {
        using var scope = Memo.Isolate();
        using var host = new TestHost(builder => builder.Configuration.AddCommandLine([setting]));

        Assert.Equal(isReported, host.Warnings.Any());
    }

    [Fact]
    public async Task A_setting_that_contradicts_the_declaration_is_reported_on_first_use()
    {
        using var scope = Memo.Isolate();
        using var host = new TestHost("Prices:RefreshAfter=2h");

        Shop.Price(1);

        await Eventually.True(() => host.Warnings.Any(warning => warning.Contains("Prices: RefreshAfter is not shorter than ExpireAfter")));
    }

    [Theory]
    [InlineData("Prices:MaxSize=5", "Prices:Max_Size=6", "sets the same property")]
    [InlineData("Prices:ExpireAfter=1m", "Prices:RefreshAfter=5m", "Shorten RefreshAfter")]
    public void Settings_that_contradict_each_other_are_reported(string first, string second, string advice)
    {
        using var scope = Memo.Isolate();
        using var host = new TestHost(first, second);

        Assert.Contains(advice, Assert.Single(host.Warnings));
    }
}
